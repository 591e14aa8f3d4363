import { lazyImport } from '@kblint/core';

const unidecode = lazyImport<(text: string) => string>('unidecode');

/** Makes `Grosse` of `Größe` and `Ri Ben ` of `日本`, by the tables of Unidecode. They have no names for emoji. */
export const transliterate = (text: string): string => (/^\p{ASCII}*$/u.test(text) ? text : unidecode()(text));

/** Unicode does not take these letters apart. */
const PLAIN_LETTERS: Record<string, string> = { ß: 's', ø: 'o', Ø: 'O', đ: 'd', Đ: 'D', ł: 'l', Ł: 'L' };

/** Makes `Cafe` of `Café`, with one letter for each. Other scripts than Latin keep their marks. */
export const withoutAccents = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .replace(/./gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize();

/** A quote opens at the start, and after a space, a bracket, a slash or a dash. */
const OPENING_QUOTE = /(?<=^|[\s([{/—-])['"]/g;

/** Curls quotes, and makes dashes and ellipses of `--`, `---` and `...`, as SmartyPants does. */
export const smartPunctuation = (text: string): string =>
  text
    .replaceAll('---', '—')
    .replaceAll('--', '–')
    .replaceAll('...', '…')
    .replace(OPENING_QUOTE, (quote) => (quote === '"' ? '“' : '‘'))
    .replaceAll('"', '”')
    .replaceAll("'", '’');
