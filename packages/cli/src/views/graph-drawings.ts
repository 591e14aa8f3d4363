import { groupBy } from '@kblint/core';
import type { GraphEdge, GraphNode } from '@kblint/knowledge';
import { printable } from '../terminal/output.ts';

/** How a diagram language writes each thing. Ids are generated, so that only labels hold a document's text. */
interface Notation {
  open: string;
  close: string;
  node(id: string, label: string): string;
  edge(from: string, to: string, isPlainLink: boolean): string;
  group(id: string, label: string, members: string): string;
}

/** Graphviz reads both backslash escapes and entities in a label. */
const dotLabel = (text: string) => `label="${printable(text).replaceAll('&', '&amp;').replace(/["\\]/g, '\\$&')}"`;

/** Mermaid reads HTML, Markdown, math, icons and directives in a label, so all but the plainest goes by its number. */
const mermaidLabel = (text: string) =>
  `["${printable(text).replace(/[^\p{L}\p{M}\p{N} ,./-]/gu, (character) => `#${character.codePointAt(0)};`)}"]`;

export const NOTATIONS: Readonly<Record<'dot' | 'mermaid', Notation>> = {
  dot: {
    open: 'digraph {\n  rankdir=LR\n  node [shape=box]\n',
    close: '}\n',
    node: (id, label) => `  ${id} [${dotLabel(label)}]\n`,
    edge: (from, to, isPlainLink) => `  ${from} -> ${to}${isPlainLink ? '' : ' [style=bold]'}\n`,
    group: (id, label, members) => `  subgraph cluster_${id} {\n    ${dotLabel(label)}\n${members}  }\n`,
  },
  mermaid: {
    open: 'flowchart LR\n',
    close: '',
    node: (id, label) => `  ${id}${mermaidLabel(label)}\n`,
    edge: (from, to, isPlainLink) => `  ${from} ${isPlainLink ? '-->' : '==>'} ${to}\n`,
    group: (id, label, members) => `  subgraph ${id} ${mermaidLabel(label)}\n${members}  end\n`,
  },
};

/** The sections of one document stand in a box. Several links of a kind between two nodes make one arrow. */
export function draw(notation: Notation, nodes: readonly GraphNode[], edges: readonly GraphEdge[]): string {
  const ids = new Map(nodes.map(({ address }, index) => [address, `n${index}`]));
  const idOf = (address: string) => ids.get(address) as string;
  const byPath = groupBy(nodes, (node) => node.path);
  const boxes = Array.from(byPath, ([path, members], index) => {
    const lines = members.map(({ address }) => notation.node(idOf(address), address));
    return members.length > 1 ? notation.group(`g${index}`, path, `  ${lines.join('  ')}`) : lines.join('');
  });
  const arrows = new Set(edges.map(({ from, to, kind }) => notation.edge(idOf(from), idOf(to), kind === 'link')));
  return notation.open + boxes.join('') + [...arrows].join('') + notation.close;
}
