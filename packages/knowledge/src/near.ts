import { nearest } from '@kblint/core';

const MAX_SUGGESTIONS = 3;

const plain = (text: string) => text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

/** The names that `wanted` may have meant, likeliest first: other spellings, then a slip, then those that hold it. */
export function nearNames(wanted: string, names: readonly string[], aliases: (name: string) => string[]): string[] {
  const keys = [wanted, wanted.slice(wanted.lastIndexOf('/') + 1)].map(plain).filter(Boolean);
  const entries = names.map((name) => ({ name, spellings: [name, ...aliases(name)].map(plain) }));
  const allSpellings = entries.flatMap(({ spellings }) => spellings);
  const slips = keys.flatMap((key) => nearest(key, allSpellings) ?? []);
  const tests = [
    (spelling: string) => keys.includes(spelling),
    (spelling: string) => slips.includes(spelling),
    (spelling: string) => keys.some((key) => spelling.startsWith(key)),
    (spelling: string) => keys.some((key) => key.length > 2 && spelling.includes(key)),
  ];
  const found = tests.flatMap((test) => entries.filter(({ spellings }) => spellings.some(test)));
  return [...new Set(found.map(({ name }) => name))].slice(0, MAX_SUGGESTIONS);
}
