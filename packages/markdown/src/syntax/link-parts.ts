import type { Document, NodeOf, Range } from '@kblint/core';

export type LinkForm = 'brackets' | 'autolink' | 'literal';

/** `[text](url)`, `<url>`, or a bare URL. */
export function linkForm({ text }: Document, link: NodeOf<'link'>): LinkForm {
  const first = text[link.start];
  return first === '[' ? 'brackets' : first === '<' ? 'autolink' : 'literal';
}

/** What stands between a link's first pair of brackets, or `undefined` if it has none. */
export function linkLabel({ text }: Document, link: NodeOf<'link' | 'linkReference'>): Range | undefined {
  if (text[link.start] !== '[') return undefined;
  return { start: link.start + 1, end: text.indexOf(']', link.children.at(-1)?.end ?? link.start) };
}

/** An image has no children, so its label is found by counting brackets. */
export function imageLabel({ text }: Document, image: NodeOf<'image' | 'imageReference'>): Range {
  const start = image.start + 2;
  let end = start;
  for (let depth = 0; end < image.end && (text[end] !== ']' || depth > 0); end++) {
    if (text[end] === '\\') end++;
    else if (text[end] === '[') depth++;
    else if (text[end] === ']') depth--;
  }
  return { start, end: Math.min(end, image.end) };
}
