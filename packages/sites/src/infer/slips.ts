import { WordIndex } from '@kblint/core';

/** Names of three letters are a letter apart by chance, as `api` and `app` are. */
const SHORTEST = 4;

/**
 * Tells whether one name is another with a letter added, lost or changed, or with two swapped. Digits and letter case do
 * not count, since a build may well make `step-2` beside `step-1`, or `Pot` beside `pot`.
 */
export function isSlip(written: string, meant: string): boolean {
  if (meant.length < SHORTEST || Math.abs(written.length - meant.length) > 1) return false;
  let [start, end] = [0, 0];
  const shorter = Math.min(written.length, meant.length);
  while (start < shorter && written[start] === meant[start]) start++;
  while (start + end < shorter && written.at(-1 - end) === meant.at(-1 - end)) end++;
  const [a = '', b = ''] = [written, meant].map((name) => name.slice(start, name.length - end));
  if (a.toLowerCase() === b.toLowerCase() || !/^\p{L}*$/u.test(a + b)) return false;
  return (a.length <= 1 && b.length <= 1) || (a.length === 2 && b === `${a[1]}${a[0]}`);
}

/** Returns a search for the names that a written one is a slip for. It sorts them when it is first used. */
export function slipFinder(names: Iterable<string>): (written: string) => string[] {
  let index: WordIndex | undefined;
  return (written) => {
    index ??= new WordIndex(names);
    return index.around(written).filter((name) => isSlip(written, name));
  };
}
