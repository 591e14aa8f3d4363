import { isRecord } from '@kblint/core';

/** Sizes are in characters of JSON. A page is about 8,000 tokens, which is within what clients pass on to a model. */
export const PAGE_SIZE = 30_000;
const PIECE_SIZE = 24_000;
/** More keys than any result has, so that only a document's own data can lose some. */
const MAX_KEYS = 32;

export const sizeOf = (value: unknown): number => JSON.stringify(value)?.length ?? 0;

/** As much of a text's start as fits, without half a character at its end. */
function headOf(text: string, size: number): string {
  let head = text.slice(0, size);
  while (head !== '' && sizeOf(head) > size) head = head.slice(0, head.length * 0.9);
  return head.length < text.length ? head.replace(/[\ud800-\udbff]$/, '') : head;
}

export const shorten = (text: string, size: number): string => (sizeOf(text) <= size ? text : `${headOf(text, size)}…`);

/** Cuts a text into pieces that each fit a page, at line ends where it has them. There is always one. */
export function piecesOf(text: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  do {
    const head = headOf(text.slice(start), PIECE_SIZE);
    const isLast = start + head.length === text.length;
    const piece = isLast ? head : head.slice(0, head.lastIndexOf('\n') + 1 || head.length);
    pieces.push(piece);
    start += piece.length;
  } while (start < text.length);
  return pieces;
}

function clipList(items: readonly unknown[], size: number): unknown[] {
  let left = size;
  const firstLeftOut = items.findIndex((item) => {
    left -= sizeOf(item) + 1;
    return left < 0;
  });
  return firstLeftOut === 0 ? [clip(items[0], size / 2)] : items.slice(0, Math.max(firstLeftOut, 1));
}

/** The small values stay as they are, and the large ones share what is left. */
function clipRecord(record: Record<string, unknown>, size: number): Record<string, unknown> {
  const entries = Object.entries(record).slice(0, MAX_KEYS);
  const isLarge = (value: unknown) => sizeOf(value) > size / MAX_KEYS / 4;
  const share = size / 2 / entries.filter(([, value]) => isLarge(value)).length;
  return Object.fromEntries(
    entries.map(([key, value]) => [shorten(key, 100), isLarge(value) ? clip(value, share) : value]),
  );
}

/** A value of the same shape and about this size, with the ends of its long texts and lists left out. */
export function clip(value: unknown, size: number): unknown {
  if (sizeOf(value) <= size) return value;
  if (typeof value === 'string') return shorten(value, size);
  if (Array.isArray(value)) return size < MAX_KEYS ? [] : clipList(value, size);
  if (isRecord(value)) return size < MAX_KEYS ? {} : clipRecord(value, size);
  return value;
}
