import { lastAtOrBefore, matchAt, type Node, type NodeOf, type NodeType, startOf } from '@kblint/core';

/** Parses the text that follows the front matter. `base` is where it starts, and is added to every offset. */
export type MarkdownParser = (text: string, base: number, features: { mdx: boolean; math: boolean }) => NodeOf<'root'>;

/** The innermost node at an offset, or the first on the way there that has one of some types. */
export function nodeAt(root: Node, offset: number, types?: readonly NodeType[]): Node {
  let node = root;
  while (!types?.includes(node.type)) {
    const child = node.children[lastAtOrBefore(node.children, offset, startOf)];
    if (!child || child.end <= offset) break;
    node = child;
  }
  return node;
}

const MARKER = /[ \t]*(\d+[.)]|[-+*])/y;
const FENCE = /`{3}|~{3}/y;

export const markerAt = (text: string, offset: number): string => matchAt(MARKER, text, offset)?.[1] ?? '';

/** Labels match when they are equal apart from letter case and runs of white space. */
export function identifierOf(label: string): string {
  return /[^!-~]/.test(label)
    ? label
        .replace(/[ \t\n]+/g, ' ')
        .trim()
        .toUpperCase()
        .toLowerCase()
    : label.toLowerCase();
}

/**
 * Gives a container and its blocks the ranges on which the two parsers would otherwise differ. Call it on inner
 * containers first.
 */
export function evenOut(node: Node, text: string, base: number): void {
  const { type, children } = node;
  const first = children[0];
  if (!first) return;
  for (let index = 0; index < children.length; index++) {
    const block = children[index] as Node;
    if (block.type !== 'paragraph') evenOutBlock(block, text, base);
  }
  if (type === 'list') node.start = first.start;
  // A task's paragraph starts after its box.
  else if (type === 'listItem' && node.checked !== undefined) first.start = first.children[0]?.start ?? first.start;
  if (type === 'list' || type === 'listItem' || type === 'footnoteDefinition') node.end = (children.at(-1) as Node).end;
}

function evenOutBlock(block: Node, text: string, base: number): void {
  if (block.type === 'code') {
    FENCE.lastIndex = block.start - base;
    block.fenced = FENCE.test(text);
  } else if (block.type === 'heading') {
    // An underlined heading is given the start of the definitions right above it.
    if (text[block.start - base] === '[') block.start = block.children[0]?.start ?? block.start;
  } else if (block.type === 'html' && text[block.end - base - 1] === ' ' && !/\s$/.test(block.value)) {
    // In an item, it is given the spaces of the blank line below it.
    block.end = text.lastIndexOf(block.value.slice(-1), block.end - base - 1) + base + 1;
  } else if (block.type === 'listItem') {
    block.start = text.indexOf(block.marker, block.start - base) + base;
    if (block.children.length === 0) block.end = block.start + block.marker.length;
  }
  // A block that nothing closes may or may not be given the line end that follows it.
  if (text.charCodeAt(block.end - base - 1) === 10 && block.end > (block.children.at(-1)?.end ?? 0)) block.end--;
}
