import { type Document, type Edit, type NodeOf, type Range, replacing } from '@kblint/core';

export type Emphasis = NodeOf<'emphasis' | 'strong'>;

/** The opening and the closing marker. */
export function emphasisMarkers({ type, start, end }: Emphasis): [Range, Range] {
  const size = type === 'strong' ? 2 : 1;
  return [
    { start, end: start + size },
    { start: end - size, end },
  ];
}

const WORD_CHARACTER = /[^\s\p{P}\p{S}]/u;

/** Outer markers are looked through: in `**a _b_**c` the underscore keeps the asterisks from closing. */
function touchesWord(text: string, { start, end }: Range): boolean {
  const before = text.slice(Math.max(0, start - 8), start).replace(/[*~]+$/, '');
  const after = text.slice(end, end + 8).replace(/^[*~]+/, '');
  return WORD_CHARACTER.test(before.slice(-1) + after.slice(0, 1));
}

/** Edits that write emphasis with the other mark, or `undefined` where it might then be read differently. */
export function restyleEmphasis({ text }: Document, node: Emphasis, mark: '*' | '_'): Edit[] | undefined {
  const [opening, closing] = emphasisMarkers(node);
  const [before = ' ', after = ' '] = [text[node.start - 1], text[node.end]];
  if (mark === '_' && touchesWord(text, node)) return undefined;
  // Two markers that touch read as one run, which is right only for `***both***`.
  const { parent, children } = node;
  const other = node.type === 'strong' ? 'emphasis' : 'strong';
  const wrapsOther = children.length === 1 && children[0]?.type === other;
  const isWrapped = parent?.type === other && parent.children.length === 1;
  if ((before === mark || after === mark) && !(isWrapped && node.type === 'strong')) return undefined;
  if ((text[opening.end] === mark || text[closing.start - 1] === mark) && !(wrapsOther && node.type === 'emphasis'))
    return undefined;
  const loose = mark === '*' ? /(?<!\\)\*(?:\S|$)|[^\s\\]\*/ : /(?<![\p{L}\d\\])_|(?<!\\)_(?![\p{L}\d])/u;
  if (children.some((child) => child.type === 'text' && loose.test(text.slice(child.start, child.end))))
    return undefined;
  return [opening, closing].map((range) => replacing(range, mark.repeat(range.end - range.start)));
}
