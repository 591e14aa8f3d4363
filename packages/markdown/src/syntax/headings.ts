import { type Document, type Edit, type NodeOf, type Range, remember, replacing } from '@kblint/core';
import { isSpace, skipRun, skipSpace, skipSpaceBack } from './scan.ts';

export type HeadingStyle = 'atx' | 'atx_closed' | 'setext';

export interface HeadingParts {
  style: HeadingStyle;
  /** The source of its text. */
  content: Range;
  /** The opening hashes; empty in a setext heading. */
  opening: Range;
  /** The closing hashes, or the underline. */
  closing?: Range;
}

const knownParts = () => new Map<NodeOf<'heading'>, HeadingParts>();

export function headingParts(document: Document, heading: NodeOf<'heading'>): HeadingParts {
  return remember(document.view(knownParts), heading, () => readParts(document.text, heading));
}

function readParts(text: string, heading: NodeOf<'heading'>): HeadingParts {
  const { start } = heading;
  const end = skipSpaceBack(text, heading.end, start);
  const lastLineStart = text.lastIndexOf('\n', end - 1) + 1;
  let closingStart = end;
  const closingMark = lastLineStart > start ? text[end - 1] : '#';
  while (closingStart > start && text[closingStart - 1] === closingMark) closingStart--;
  const closing = { start: closingStart, end };
  if (lastLineStart > start) {
    const content = { start, end: skipSpaceBack(text, lastLineStart - 1, start) };
    return { style: 'setext', content, opening: { start, end: start }, closing };
  }
  const opening = { start, end: skipRun(text, start, '#') };
  const from = Math.min(skipSpace(text, opening.end), end);
  if (closingStart === end || closingStart <= start || !isSpace(text[closingStart - 1])) {
    return { style: 'atx', content: { start: from, end }, opening, closing: undefined };
  }
  return {
    style: 'atx_closed',
    content: { start: from, end: skipSpaceBack(text, closingStart, from) },
    opening,
    closing,
  };
}

/** Edits that write a heading at another level or in another style. `undefined` if it cannot be written so. */
export function restyleHeading(
  document: Document,
  heading: NodeOf<'heading'>,
  depth: number,
  style?: HeadingStyle,
): Edit[] | undefined {
  if (depth < 1 || depth > 6) return undefined;
  const parts = headingParts(document, heading);
  const { content, closing } = parts;
  const wanted = style ?? (parts.style === 'setext' && depth > 2 ? 'atx' : parts.style);
  const source = document.slice(content);
  if (wanted === 'setext') {
    if (depth > 2 || source === '') return undefined;
    const mark = depth === 1 ? '=' : '-';
    if (parts.style === 'setext' && closing) return [replacing(closing, mark.repeat(closing.end - closing.start))];
    const indent = document.text.slice(document.lineAt(heading.start).start, heading.start).replace(/[^>\t]/g, ' ');
    return [
      { start: heading.start, end: content.start, text: '' },
      { start: content.end, end: heading.end, text: `\n${indent}${mark.repeat(Math.max(3, source.length))}` },
    ];
  }
  if (source.includes('\n')) return undefined;
  const hashes = '#'.repeat(depth);
  if (wanted === parts.style)
    return [parts.opening, ...(closing ? [closing] : [])].map((range) => replacing(range, hashes));
  return [
    { start: heading.start, end: content.start, text: source ? `${hashes} ` : hashes },
    { start: content.end, end: heading.end, text: wanted === 'atx_closed' ? ` ${hashes}` : '' },
  ];
}
