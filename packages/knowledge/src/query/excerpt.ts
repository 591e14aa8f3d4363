import {
  applyEdits,
  type Document,
  type Edit,
  lastAtOrBefore,
  type Node,
  type Range,
  RangeSet,
  startOf,
  walk,
} from '@kblint/core';
import { definitionOf } from '@kblint/selectors';

/** Returns the source of a range, with those of the ordered edits that lie in it. */
export function editedSource(document: Document, { start, end }: Range, edits: readonly Edit[]): string {
  const inside = edits
    .slice(lastAtOrBefore(edits, start - 1, startOf) + 1, lastAtOrBefore(edits, end, startOf) + 1)
    .filter((edit) => edit.end <= end)
    .map((edit) => ({ start: edit.start - start, end: edit.end - start, text: edit.text }));
  return applyEdits(document.text.slice(start, end), inside);
}

/** Returns the source from a node's start on, without the indent and the quote marks of its containers. */
export function unnestedSource(document: Document, node: Node, edits: readonly Edit[], end = node.end): string {
  const source = editedSource(document, { start: node.start, end }, edits);
  if (!source.includes('\n')) return source;
  let quotes = 0;
  let isNested = false;
  for (let { parent } = node; parent; parent = parent.parent) {
    const isQuote = parent.type === 'blockquote' && document.text[parent.start] === '>';
    if (isQuote) quotes++;
    isNested ||= isQuote || parent.type === 'listItem' || parent.type === 'footnoteDefinition';
  }
  const line = document.lineAt(node.start);
  if (!isNested && line.text.slice(0, node.start - line.start).trim() !== '') return source;
  const width = node.start - line.start;
  const prefix = new RegExp(`^(?:[ \\t]*>){0,${quotes}}[ \\t]*`);
  const unnest = (text: string) => text.slice(prefix.exec(text.slice(0, width))?.[0].length);
  return source.replace(/(?<=\n).+/g, unnest);
}

/** Returns the link and footnote definitions that some nodes need, at any remove, and that lie outside them. */
export function neededDefinitions(document: Document, nodes: readonly Node[]): Node[] {
  if (document.nodes('definition').length + document.nodes('footnoteDefinition').length === 0) return [];
  const own = new RangeSet(nodes);
  const needed = new Set<Node>();
  const collect = (node: Node) => {
    const definition = definitionOf(document, node);
    if (definition && !own.contains(definition)) needed.add(definition);
  };
  for (const node of nodes) walk(node, collect);
  // A set's iterator also visits what is added on the way.
  for (const definition of needed) walk(definition, collect);
  return [...needed];
}
