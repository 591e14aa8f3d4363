import { lazyImport } from './lazy.ts';

const levenshtein = lazyImport<typeof import('fastest-levenshtein')>('fastest-levenshtein');

/** Counts the letters that must be added, dropped or changed to make one word of another. */
export const editDistance = (a: string, b: string): number => levenshtein().distance(a, b);

/** The candidate that `word` is likeliest a slip for, if any is near enough. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let limit = Math.min(8, Math.max(2, Math.floor(word.length / 3)), word.length - 1) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= limit) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance < limit) [best, limit] = [candidate, distance];
  }
  return best;
}

/** ` Did you mean "…"?`, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const match = nearest(word, candidates);
  return match === undefined ? '' : ` Did you mean "${match}"?`;
}

const NEIGHBOURS = 16;
const reversed = (word: string) => word.split('').reverse().join('');

function neighbours(sorted: readonly string[], word: string): string[] {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as string) < word) low = middle + 1;
    else high = middle;
  }
  return sorted.slice(Math.max(0, low - NEIGHBOURS), low + NEIGHBOURS);
}

/**
 * `nearest` for many look-ups among many words. A slip leaves the start or the end of a word as it was, so only the
 * words that sort next to it, read forwards or backwards, are compared.
 */
export class WordIndex {
  readonly #forwards: string[];
  readonly #backwards: string[];
  readonly #byReverse: Map<string, string>;

  constructor(words: Iterable<string>) {
    this.#forwards = [...words].sort();
    const indexed = this.#forwards.length > 2 * NEIGHBOURS ? this.#forwards : [];
    this.#byReverse = new Map(indexed.map((word) => [reversed(word), word]));
    this.#backwards = [...this.#byReverse.keys()].sort();
  }

  /** Returns the words that `word` may be a slip for. */
  around(word: string): readonly string[] {
    if (this.#backwards.length === 0) return this.#forwards;
    const sameEnd = neighbours(this.#backwards, reversed(word)).map((each) => this.#byReverse.get(each) as string);
    return [...new Set(neighbours(this.#forwards, word).concat(sameEnd))];
  }

  nearest(word: string): string | undefined {
    return nearest(word, this.around(word));
  }
}

/** Names of three letters are a letter apart by chance, as `api` and `app` are. */
const SHORTEST_WITH_SLIP = 4;

/**
 * Tells whether one name is another with a letter added, lost or changed, or with two swapped. Digits and letter case do
 * not count, since a build may well make `step-2` beside `step-1`, or `Pot` beside `pot`.
 */
export function isSlip(written: string, meant: string): boolean {
  if (meant.length < SHORTEST_WITH_SLIP || Math.abs(written.length - meant.length) > 1) return false;
  let [start, end] = [0, 0];
  const shorter = Math.min(written.length, meant.length);
  while (start < shorter && written[start] === meant[start]) start++;
  while (start + end < shorter && written.at(-1 - end) === meant.at(-1 - end)) end++;
  const [a = '', b = ''] = [written, meant].map((name) => name.slice(start, name.length - end));
  if (a.toLowerCase() === b.toLowerCase() || !/^\p{L}*$/u.test(a + b)) return false;
  return (a.length <= 1 && b.length <= 1) || (a.length === 2 && b === `${a[1]}${a[0]}`);
}

/** Tells whether a missing file is one slip from a file beside it, and so is no file that a build supplies. */
export const isMisspeltFile = (path: string, beside: ReadonlyMap<string, unknown> | undefined): boolean =>
  [...(beside?.keys() ?? [])].some((name) => isSlip(path.slice(path.lastIndexOf('/') + 1), name));
