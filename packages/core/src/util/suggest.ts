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
