import type { NodeOf, Range } from '@kblint/core';

export type Resource = NodeOf<'link' | 'image' | 'definition'>;

/** Where the `]` that closes a node's text or label is. */
export function labelEnd(text: string, node: NodeOf<'link' | 'linkReference' | 'image' | 'definition'>): number {
  if (node.type === 'link' || node.type === 'linkReference')
    return text.indexOf(']', node.children.at(-1)?.end ?? node.start);
  const closing = node.type === 'image' ? '](' : ']:';
  let depth = 0;
  for (let at = node.start; at < node.end; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '[') depth++;
    else if (text[at] === ']' && --depth <= 0 && text.startsWith(closing, at)) return at;
  }
  // A code span in an image's text holds a lone bracket.
  return text.lastIndexOf(closing, node.end);
}

const GAP = /[ \t]*(?:\n[ \t>]*)?/y;

/** Where a destination is written, without its angle brackets. */
export function destinationOf(text: string, node: Resource): Range & { angled: boolean } {
  GAP.lastIndex = labelEnd(text, node) + 2;
  GAP.test(text);
  const angled = text[GAP.lastIndex] === '<';
  const start = GAP.lastIndex + (angled ? 1 : 0);
  const plainEnd = start + node.url.length;
  if (text.startsWith(node.url, start) && /^[\s)>]?$/.test(text.charAt(plainEnd)))
    return { start, end: plainEnd, angled };
  let end = start;
  for (let depth = 0; end < node.end; end++) {
    const character = text[end] as string;
    if (character === '\\' && /[!-~]/.test(text[end + 1] ?? '')) end++;
    else if (angled ? character === '>' : character <= ' ' || (character === ')' && depth-- === 0)) break;
    else if (character === '(') depth++;
  }
  return { start, end, angled };
}
