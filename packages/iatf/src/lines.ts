import type { Range } from '@kblint/core';

/** A line as the format counts them: only `\n` ends one. The range points into `document.text`. */
export interface SavedLine extends Range {
  number: number;
  /** With its `\r`, if it was saved with one. */
  text: string;
}

export function splitLines(saved: string): SavedLine[] {
  let start = 0;
  return saved.split('\n').map((text, index, all) => {
    const end = start + text.length - (text.endsWith('\r') && index + 1 < all.length ? 1 : 0);
    const line = { start, end, number: index + 1, text };
    start = end + 1;
    return line;
  });
}

/** Unicode's White_Space. Unlike JavaScript's, it has U+0085 and lacks U+FEFF. */
function isSpace(code: number): boolean {
  if (code < 0x80) return code === 32 || (code >= 9 && code <= 13);
  return /\p{White_Space}/u.test(String.fromCharCode(code));
}

export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

export function countWords(text: string): number {
  let words = 0;
  let inWord = false;
  for (let at = 0; at < text.length; at++) {
    const wasInWord = inWord;
    inWord = !isSpace(text.charCodeAt(at));
    if (inWord && !wasInWord) words++;
  }
  return words;
}
