import { compareText, remember } from '@kblint/core';
import type { LinkKind } from '../links.ts';

/** A link between two different documents. */
export interface Connection {
  from: string;
  to: string;
  kind: LinkKind;
}

export interface Hub {
  path: string;
  /** How many documents link to it, and it to. */
  incoming: number;
  outgoing: number;
}

/** One line of the include tree, which is given in reading order. */
export interface IncludeRow {
  path: string;
  /** 0 for a root. */
  level: number;
  /** How its parent takes it in. */
  kind?: LinkKind;
  /** It has appeared before, and its children are listed there. */
  repeated?: true;
}

const MAX_HUBS = 10;
const MIN_HUB_LINKS = 3;

/** For each document at one end, those at the other, each with its first connection. */
function adjacency(connections: readonly Connection[], near: 'from' | 'to') {
  const neighbours = new Map<string, Map<string, Connection>>();
  for (const connection of connections) {
    const known = remember(neighbours, connection[near], () => new Map<string, Connection>());
    const other = connection[near === 'from' ? 'to' : 'from'];
    if (!known.has(other)) known.set(other, connection);
  }
  return neighbours;
}

/** Orphans have no link to them, hubs have most neighbours, and a cluster is all that links join in either direction. */
export function analyse(files: readonly string[], connections: readonly Connection[]) {
  const targets = adjacency(connections, 'from');
  const sources = adjacency(connections, 'to');
  const degree = ({ incoming, outgoing }: Hub) => incoming + outgoing;
  const hubs = files
    .map((path) => ({ path, incoming: sources.get(path)?.size ?? 0, outgoing: targets.get(path)?.size ?? 0 }))
    .filter((hub) => degree(hub) >= MIN_HUB_LINKS)
    .sort((a, b) => degree(b) - degree(a));

  const placed = new Set<string>();
  const clusters: string[][] = [];
  for (const first of files) {
    if (placed.has(first)) continue;
    const cluster = new Set([first]);
    for (const path of cluster) {
      placed.add(path);
      for (const neighbours of [targets, sources])
        for (const other of neighbours.get(path)?.keys() ?? []) cluster.add(other);
    }
    if (cluster.size > 1) clusters.push([...cluster].sort(compareText));
  }
  return {
    orphans: files.filter((path) => !sources.has(path)),
    hubs: hubs.slice(0, MAX_HUBS),
    clusters: clusters.sort((a, b) => b.length - a.length),
  };
}

export function includeTree(includes: readonly Connection[]): IncludeRow[] {
  const children = adjacency(includes, 'from');
  const hasParent = new Set(includes.map(({ to }) => to));
  const parents = [...children.keys()];
  const rows: IncludeRow[] = [];
  const seen = new Set<string>();
  // A cycle has no root, so what is left after the roots starts anywhere.
  for (const root of parents.filter((path) => !hasParent.has(path)).concat(parents)) {
    const stack: IncludeRow[] = seen.has(root) ? [] : [{ path: root, level: 0 }];
    for (let row = stack.pop(); row; row = stack.pop()) {
      rows.push(seen.has(row.path) ? { ...row, repeated: true } : row);
      if (seen.has(row.path)) continue;
      seen.add(row.path);
      for (const { to, kind } of [...(children.get(row.path)?.values() ?? [])].reverse()) {
        stack.push({ path: to, level: row.level + 1, kind });
      }
    }
  }
  return rows;
}
