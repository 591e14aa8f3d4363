/** Scripts that put no spaces between words. Korean has them, but joins particles to its words. */
const UNSPACED =
  '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}';
const LETTER = '[\\p{L}\\p{N}\\p{M}]';
const WORD = new RegExp(`((?:(?=${LETTER})[${UNSPACED}])+)|(?:(?![${UNSPACED}])${LETTER}|[\\u0300-\\u036f])+`, 'gu');
const NOT_ASCII = /[^\0-\x7f]/;

/** Text without the differences that a search ignores: case, accents and width. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC')
    .toLowerCase();
}

const pairsOf = (characters: readonly string[]) => characters.slice(1).map((each, index) => characters[index] + each);

/** The terms of folded text. A run without spaces gives each character and each pair of neighbours. */
export function termsOf(folded: string): string[] {
  if (!NOT_ASCII.test(folded)) return folded.match(/[a-z\d]+/g) ?? [];
  return Array.from(folded.matchAll(WORD)).flatMap(([word, unspaced]) =>
    unspaced ? [...unspaced].concat(pairsOf([...unspaced])) : word,
  );
}

export interface QueryWord {
  text: string;
  /** A section has the word if it has all of these. */
  terms: string[];
  /** It also stands for the longer words that it starts. */
  isPrefix: boolean;
}

const MIN_PREFIX = 3;

export function queryWords(query: string): QueryWord[] {
  const words = Array.from(fold(query).matchAll(WORD), ([text, unspaced]): [string, QueryWord] => {
    const pairs = unspaced ? pairsOf([...text]) : [];
    return [text, { text, terms: pairs.length > 0 ? pairs : [text], isPrefix: !unspaced && text.length >= MIN_PREFIX }];
  });
  return [...new Map(words).values()];
}

export const singleSpaced = (text: string): string => text.replace(/\s+/g, ' ').trim();

/** The parts of a query that stand in double quotes, folded. */
export const queryPhrases = (query: string): string[] =>
  Array.from(fold(query).matchAll(/"([^"]+)"/g), ([, phrase = '']) => singleSpaced(phrase));
