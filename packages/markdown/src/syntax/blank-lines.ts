import {
  CONTAINER_TYPES,
  type Document,
  type Edit,
  isFrontmatter,
  type Line,
  lastAtOrBefore,
  type Node,
} from '@kblint/core';
import { isTight, quoteDepth } from './lists.ts';

export type Side = 'above' | 'below';

function withoutComments(text: string): string {
  const firstClose = text.indexOf('-->');
  const firstOpen = text.indexOf('<!--');
  const rest = firstClose >= 0 && (firstOpen < 0 || firstClose < firstOpen) ? text.slice(firstClose + 3) : text;
  return rest.replace(/<!--.*?(?:-->|$)/g, '');
}

/**
 * Whether a line keeps blocks apart: it is empty but for quote markers and comments, lies outside the body, or is the
 * host's own syntax, which has to stay next to its block.
 */
export function isSeparator(line: Line | undefined): boolean {
  if (!line || line.start === line.end) return true;
  const { text, block } = line;
  if (block?.type === 'raw' || block?.type === 'comment' || isFrontmatter(block)) return true;
  return /^[\s>]*$/.test(text.includes('--') ? withoutComments(text) : text);
}

/** The line next to a block. */
export const neighbourLine = (document: Document, block: Node, side: Side, distance = 1): Line | undefined =>
  document.line(side === 'above' ? block.line - distance : block.endLine + distance);

/** The container in which a blank line beside a block would stand. */
function gapOwner(block: Node, side: Side): Node {
  let node = block;
  while (node.parent?.parent && node.parent.children.at(side === 'above' ? 0 : -1) === node) node = node.parent;
  return node.parent ?? node;
}

/** In a quote, micromark takes a list for loose once a blank line and another container follow it. */
export function loosensQuotedList(above: Node | undefined, below: Node | undefined): boolean {
  if (!above || !below || !CONTAINER_TYPES.has(below.type) || quoteDepth(below) === 0) return false;
  let last: Node | undefined = above;
  while (last?.type === 'blockquote') last = last.children.at(-1);
  return last?.type === 'list' && isTight(last);
}

/** The first `depth` quote markers before a block, as a blank line would have them. */
function quotePrefix(document: Document, block: Node, depth: number): string {
  if (depth === 0) return '';
  const indents = document.text
    .slice(document.lineAt(block.start).start, block.start)
    .replace(/[^>\t]/g, ' ')
    .split('>');
  return indents
    .slice(0, depth)
    .map((indent) => `${indent}>`)
    .join('');
}

/** Adds blank lines beside a block. That is unsafe in a tight list, all of whose items it would turn into paragraphs. */
export function addBlankLines(document: Document, block: Node, side: Side, count = 1): { fix: Edit; unsafe: boolean } {
  const owner = gapOwner(block, side);
  const list = owner.type === 'listItem' ? owner.parent : owner;
  const first = document.lineAt(block.start);
  const prefix = quotePrefix(document, block, quoteDepth(owner) + (owner.type === 'blockquote' ? 1 : 0));
  const at = side === 'above' ? first.start : (neighbourLine(document, block, side)?.start ?? document.text.length);
  const fix = { start: at, end: at, text: `${prefix}\n`.repeat(count) };
  if (owner.type === 'root') return { fix, unsafe: false };
  const next = lastAtOrBefore(owner.children, at - 1, ({ start }) => start) + 1;
  return {
    fix,
    unsafe:
      (list?.type === 'list' && isTight(list)) || loosensQuotedList(owner.children[next - 1], owner.children[next]),
  };
}
