import { directiveOf, isLineComment, listMarkerOf, scanOf } from '@kblint/asciidoc';
import type { Document, Edit, Line, Node } from '@kblint/core';
import { isBlank } from './prose.ts';

/** Lines that may touch a block: what a blank line would do next to them depends on more than this file shows. */
const mayTouch = ({ text }: Line) =>
  text.trim() === '+' || isLineComment(text) || directiveOf(text.trim()) !== undefined;

/** Where the node starts, with its title, anchor and attribute lines. */
const startOf = (document: Document, node: Node) => scanOf(document).metadata.get(node)?.start ?? node.start;

/** Whether a line is the delimiter of the block around a node, or lies outside the node's cell. */
function isEdge({ parent }: Node, line: Line): boolean {
  if (!parent || parent.type === 'root') return false;
  const lastInside = parent.type === 'tableCell' ? parent.endLine : parent.endLine - 1;
  return line.number <= parent.line || line.number > lastInside;
}

function gapEdit(node: Node, neighbour: Line | undefined, at: number): Edit | undefined {
  if (!neighbour || isBlank(neighbour) || mayTouch(neighbour) || isEdge(node, neighbour)) return undefined;
  return node.parent?.type === 'listItem' ? undefined : { start: at, end: at, text: '\n' };
}

/** The edit that adds the blank line above a block, if one is missing. */
export function missingGapAbove(document: Document, node: Node): Edit | undefined {
  const first = document.lineAt(startOf(document, node));
  const above = document.line(first.number - 1);
  return above?.block?.type === 'yaml' ? undefined : gapEdit(node, above, first.start);
}

export function missingGapBelow(document: Document, node: Node): Edit | undefined {
  const below = document.line(node.endLine + 1);
  // A listing's callouts belong to it.
  return !below || listMarkerOf(below.text)?.kind === 'callout' ? undefined : gapEdit(node, below, below.start);
}
