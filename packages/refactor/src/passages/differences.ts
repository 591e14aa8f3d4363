import { type Edit, lazyImport } from '@kblint/core';

const diff = lazyImport<typeof import('diff')>('diff');

const LINES = /[^\n]*\n|[^\n]+/g;
/** This matches a word, or any other character. */
const WORDS = /[\p{L}\p{M}\p{N}]+|./gsu;
/** Texts that differ in more parts than this are taken to share none, which bounds the time. */
const MAX_DIFFERENCES = 1000;

function compare(old: string, text: string, part: RegExp, offset: number): Edit[] {
  const changes = diff().diffArrays(old.match(part) ?? [], text.match(part) ?? [], { maxEditLength: MAX_DIFFERENCES });
  if (!changes) return [{ start: offset, end: offset + old.length, text }];
  const edits: Edit[] = [];
  let start = offset;
  for (const { added, removed, value } of changes) {
    const run = value.join('');
    const end = added ? start : start + run.length;
    if (added || removed) {
      const earlier = edits.at(-1)?.end === start ? edits.pop() : undefined;
      edits.push({ start: earlier?.start ?? start, end, text: (earlier?.text ?? '') + (added ? run : '') });
    }
    start = end;
  }
  return edits;
}

/** Returns the edits that turn one text into another. Lines go first, so that a heading that stays is not taken for another. */
export const differences = (old: string, text: string): Edit[] =>
  compare(old, text, LINES, 0).flatMap((lines) =>
    compare(old.slice(lines.start, lines.end), lines.text, WORDS, lines.start),
  );
