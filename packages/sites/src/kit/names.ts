import { posix } from 'node:path';

/** Returns a folder as a config names it, but without `./` and a last slash. The root is `.`. */
export const plainFolder = (written: string): string => posix.join(written, '.').replace(/(?<=.)\/$/, '');

/** Returns `a/b` for `a/b/c.md`, and `.` for `c.md`. */
export const folderOf = (path: string): string => posix.dirname(path);

/** Returns `c.md` for `a/b/c.md`. */
export const nameOf = (path: string): string => posix.basename(path);

/** Returns `a` and `a/b` for `a/b/c.md`. */
export const parentsOf = (path: string): string[] =>
  Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));

/** Returns the names that a script may have, such as `astro.config.mjs` for `astro.config`. */
export const scriptNames = (stem: string): string[] =>
  ['mjs', 'ts', 'mts', 'js', 'cjs'].map((ending) => `${stem}.${ending}`);

/** Tells whether a name has the form of `de` or `pt-BR`. */
export const isLocale = (name: string): boolean => /^[a-z]{2}(?:[-_][a-z]{2,4})?$/i.test(name);

/** Splits `tea.de` into `tea` and `de`, if that ending names a language. */
export function splitLanguage(stem: string, isLanguage = isLocale): [stem: string, language?: string] {
  const ending = posix.extname(stem).slice(1);
  return ending && isLanguage(ending) ? [stem.slice(0, -ending.length - 1), ending] : [stem];
}

/** This fits `2024-03-01`, `2024-3-1-thaw` and `2024-03-01T10:00`. */
const DATED = /^(\d{4})-(\d\d?)-(\d\d?)-?(.*)$/s;

/** Splits the date from a name such as `2024-03-01-thaw`. Its month and day get two digits. */
export function splitDate(name: string): { year?: string; month?: string; day?: string; rest: string } {
  const [, year, month, day, rest = name] = DATED.exec(name) ?? [];
  return { year, month: month?.padStart(2, '0'), day: day?.padStart(2, '0'), rest };
}
