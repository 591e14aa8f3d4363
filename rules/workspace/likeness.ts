import { editDistance } from '@kblint/core';

// A suggestion is taken without a look, so none is better than a far one.

/** Hosts differ in what they do with case, accents and punctuation, and so do authors' guesses. */
export const lettersOf = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');

/** Shorter names are a letter apart by chance, as `api` and `app` are. */
const FEWEST_FOR_ONE_SLIP = 4;
/** In shorter names, two letters make another word: `internal links` and `external links`. */
const FEWEST_FOR_TWO_SLIPS = 16;

const digitsOf = (name: string) => name.replace(/\D/g, '');
const sorted = (name: string) => [...name].sort().join('');

/** Tells whether one name is another with a slip of the keys, or two if it is long. Another number is another name. */
export function isMisspelling(written: string, meant: string): boolean {
  const length = Math.max(written.length, meant.length);
  if (length < FEWEST_FOR_ONE_SLIP || Math.abs(written.length - meant.length) > 2) return false;
  if (digitsOf(written) !== digitsOf(meant)) return false;
  const distance = editDistance(written, meant);
  // Two letters that are swapped count as two edits.
  return distance === 1 || (distance === 2 && (length >= FEWEST_FOR_TWO_SLIPS || sorted(written) === sorted(meant)));
}

/** Returns the one candidate, since a choice among several would be a guess. */
export const onlyOne = <Candidate>(candidates: readonly Candidate[]): Candidate | undefined =>
  new Set(candidates).size === 1 ? candidates[0] : undefined;
