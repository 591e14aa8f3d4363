import type { Document, Range } from '@kblint/core';

export const isSpace = (character: string | undefined): boolean => character === ' ' || character === '\t';

/** The first offset at or after `from` that holds no space or tab. */
export function skipSpace(text: string, from: number): number {
  let at = from;
  while (isSpace(text[at])) at++;
  return at;
}

/** Where the spaces and tabs that end at `from` begin. */
export function skipSpaceBack(text: string, from: number, limit = 0): number {
  let at = from;
  while (at > limit && isSpace(text[at - 1])) at--;
  return at;
}

/** The end of a run of one character. */
export function skipRun(text: string, from: number, character = text[from]): number {
  let at = from;
  while (at < text.length && text[at] === character) at++;
  return at;
}

export function isEscaped(text: string, offset: number): boolean {
  let at = offset;
  while (text[at - 1] === '\\') at--;
  return (offset - at) % 2 === 1;
}

export const span = (start: number, end: number): Range => ({ start, end });

/** How many characters stand before an offset on its line. */
export const columnOf = (document: Document, offset: number): number => document.source.columnAt(offset) - 1;
