import type { Document, Line } from '@kblint/core';

/** The few lines that the rules on white space and hashes have to look at. */
export interface NotableLines {
  endingInSpace: Line[];
  blankAfterBlank: Line[];
  startingWithHash: Line[];
}

const HASH = 35;
const SPACE = /\s/;
const isVisibleAscii = (code: number) => code > 32 && code < 127;

/** A view: one scan that settles most lines by their first and last character. */
export function notableLines(document: Document): NotableLines {
  const { text } = document;
  const starts = document.source.lineStarts;
  const found: NotableLines = { endingInSpace: [], blankAfterBlank: [], startingWithHash: [] };
  let wasBlank = false;
  for (let number = 1; number <= starts.length; number++) {
    const start = starts[number - 1] as number;
    const end = number < starts.length ? (starts[number] as number) - 1 : text.length;
    const endsInSpace = start < end && !isVisibleAscii(text.charCodeAt(end - 1)) && SPACE.test(text[end - 1] as string);
    const isBlank = start === end || (endsInSpace && text.slice(start, end).trim() === '');
    if (endsInSpace) found.endingInSpace.push(document.line(number) as Line);
    if (isBlank && wasBlank) found.blankAfterBlank.push(document.line(number) as Line);
    if (!isBlank && text.charCodeAt(start) === HASH) found.startingWithHash.push(document.line(number) as Line);
    wasBlank = isBlank;
  }
  return found;
}
