import { appendTo, escapeRegExp, paths } from '@kblint/core';
import { type OldNames, stemOf } from './old-names.ts';

export const LONGEST_TOKEN = 300;

const anyOf = (words: Iterable<string>) =>
  [...new Set(words)]
    .sort((a, b) => b.length - a.length)
    .map(escapeRegExp)
    .join('|');

/** Finds the tokens that end in the last part of some old name. */
export class TokenFinder {
  readonly #byWord = new Map<string, OldNames[]>();
  readonly #ends: RegExp;
  readonly #start: RegExp;

  constructor(all: readonly OldNames[]) {
    for (const old of all) {
      const words = [stemOf(old.path), ...old.names.map(stemOf), ...old.urls].map((name) => paths.basename(name));
      for (const word of new Set(words.flatMap((each) => [each, encodeURI(each)])))
        if (word) appendTo(this.#byWord, word, old);
    }
    // A token may end as `a`, `a/`, `a.md` or `a/index.html`.
    const ending = String.raw`(?:\/index\.html|(?:\.\w+)?\/?)(?![\p{L}\p{N}_/-]|\.\w)`;
    this.#ends = new RegExp(String.raw`(?<![\p{L}\p{N}_-])(${anyOf(this.#byWord.keys())})${ending}`, 'gu');
    const folders = all.flatMap(({ path }) => path.split('/')).filter((name) => /[^\w.-]/.test(name));
    // This looks back from the last word to the token's start, as over `https://a.org/guide/`.
    this.#start = new RegExp(
      String.raw`(?<=((?:[a-z]+:(?=\/\/))?(?:${anyOf([...folders, '/'])}|:(?=\d+\/)|[\p{L}\p{N}_.@~%+-]){0,${LONGEST_TOKEN}}))`,
      'uy',
    );
  }

  *in(text: string): Iterable<{ start: number; end: number; candidates: readonly OldNames[] }> {
    if (this.#byWord.size === 0) return;
    for (const { 0: whole, 1: word = '', index } of text.matchAll(this.#ends)) {
      this.#start.lastIndex = index;
      const start = index - (this.#start.exec(text)?.[1]?.length ?? 0);
      yield { start, end: index + whole.length, candidates: this.#byWord.get(word) ?? [] };
    }
  }
}
