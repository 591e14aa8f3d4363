import { compareText } from '@kblint/core';
import type { TracedEntry } from './trace.ts';

const wordsOf = (text: string) =>
  text
    .toLowerCase()
    .split(/[\s_]+/)
    .filter(Boolean);

function scoreOf({ displayId, title }: TracedEntry, query: string): number {
  const [id, inTitle, wanted] = [displayId.toLowerCase(), wordsOf(title), wordsOf(query)];
  const byWord = wanted.map((word): number =>
    inTitle.includes(word) ? 3 : inTitle.some((each) => each.includes(word)) ? 1 : 0,
  );
  const byId = id.startsWith(query) ? 10 : id.includes(query) ? 5 : 0;
  return byId + byWord.reduce((sum, each) => sum + each, 0) + (wanted.length > 0 && !byWord.includes(0) ? 2 : 0);
}

/** Returns the entries whose display id or title has some words, the best first, ranked as MarkSpec does. */
export const searchEntries = (entries: readonly TracedEntry[], query: string): TracedEntry[] =>
  entries
    .map((entry) => ({ entry, score: scoreOf(entry, query.trim().toLowerCase()) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score || compareText(a.entry.displayId, b.entry.displayId))
    .map(({ entry }) => entry);
