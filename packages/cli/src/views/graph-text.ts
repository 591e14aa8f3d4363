import { plural } from '@kblint/core';
import type { Graph, GraphEdge, IncludeRow, Neighbourhood } from '@kblint/knowledge';
import { columns, printable } from '../terminal/output.ts';

const MAX_INDENT = 40;

const block = (title: string, rows: readonly (readonly string[])[]) =>
  rows.length > 0 ? `\n${title}:\n${columns(rows, '  ')}` : '';

const pathRow = (path: string) => [path];

const edgeRow = ({ from, to, kind, line }: GraphEdge) => [from, '->', to, `${kind}, line ${line}`];

const includeRow = ({ path, level, repeated }: IncludeRow) => [
  `${'  '.repeat(Math.min(level, MAX_INDENT))}${path}${repeated ? ' (see above)' : ''}`,
];

export function graphText({ nodes, edges, orphans, hubs, clusters, includes }: Graph): string {
  const sections = new Set(nodes.filter(({ address, path }) => address !== path).map(({ address }) => address));
  const bySection = edges.filter(({ from, to }) => sections.has(from) || sections.has(to));
  return [
    `${plural(nodes.length - sections.size, 'document')}, ${plural(edges.length, 'link')}\n`,
    block('Orphans', orphans.map(pathRow)),
    block(
      'Hubs',
      hubs.map(({ path, incoming, outgoing }) => [path, `${incoming} in, ${outgoing} out`]),
    ),
    ...clusters.map((cluster, index) => block(`Cluster ${index + 1}`, cluster.map(pathRow))),
    block('Includes', includes.map(includeRow)),
    block('Links by section', bySection.map(edgeRow)),
  ].join('');
}

export const neighbourhoodText = ({ address, incoming, outgoing }: Neighbourhood): string =>
  `${printable(address)}: ${plural(incoming.length, 'link')} in, ${outgoing.length} out\n` +
  block('In', incoming.map(edgeRow)) +
  block('Out', outgoing.map(edgeRow));
