import { appendTo, remember } from '@kblint/core';

// A source whose route is not known belongs to the page that shows most of its phrases.

const PHRASE_WORDS = 3;
/** So many phrases, spread over a source, tell its page from any other. */
const MOST_PHRASES = 40;
/** The rest may be code, markup or templates, which the page shows otherwise. */
const LEAST_SHARE = 0.4;
/** A phrase in more sources than this is boilerplate, and would have each page tried for each of them. */
const MOST_SOURCES = 100;

const WORD = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{N}]+/gu;
const FRONT_MATTER = /^(---|\+\+\+)\n.*?\n\1\n/s;
/** No page shows comments, tags, destinations, definitions, templates, attribute lines or macros as they are written. */
const MARKUP =
  /<!--[\s\S]*?(?:-->|(?![\s\S]))|<[^<>\n]*>|\]\([^()\n]*\)|^\[[^\]\n]*\]:.*|\{[{%].*?(?:[}%]\}|$)|^:[\w-]+:.*|(?<!\S)\S+\[/gm;

const wordsOf = (text: string) => text.toLowerCase().match(WORD) ?? [];

function phrasesOf(text: string): string[] {
  const all = text
    .replace(FRONT_MATTER, '')
    .replace(MARKUP, '\n')
    .split('\n')
    .map(wordsOf)
    .flatMap((words) =>
      words.slice(PHRASE_WORDS - 1).map((_, index) => words.slice(index, index + PHRASE_WORDS).join(' ')),
    );
  const distinct = [...new Set(all)];
  return distinct.filter((_, index) => index % Math.ceil(distinct.length / MOST_PHRASES) === 0);
}

/** Counts the names that two paths share, which tells the versions of a page apart. */
function sharedNames(source: string, page: string): number {
  const names = new Set(wordsOf(source));
  return wordsOf(page).reduce((sum, name) => sum + (names.has(name) ? 1 : -0.5), 0);
}

interface Candidate {
  page: string;
  /** These are compared in order: phrases shown, names shared, and shortness, since a page for printing shows all. */
  rank: number[];
}

const isBetter = (a: number[], b: number[]) => (a.map((each, index) => each - (b[index] ?? 0)).find(Boolean) ?? 0) > 0;

/** This is shown each page's text once, and keeps the best page for each source. */
export class TextPairing {
  readonly #sourcesByPhrase = new Map<string, string[]>();
  readonly #firstWords = new Set<string>();
  readonly #phraseCounts = new Map<string, number>();
  readonly #best = new Map<string, Candidate>();

  /** Takes the texts of the sources by their paths. */
  constructor(sources: Iterable<readonly [string, string]>) {
    for (const [path, text] of sources)
      for (const phrase of phrasesOf(text)) appendTo(this.#sourcesByPhrase, phrase, path);
    for (const [phrase, paths] of this.#sourcesByPhrase) {
      if (paths.length > MOST_SOURCES) {
        this.#sourcesByPhrase.delete(phrase);
        continue;
      }
      this.#firstWords.add(phrase.slice(0, phrase.indexOf(' ')));
      for (const path of paths) this.#phraseCounts.set(path, (this.#phraseCounts.get(path) ?? 0) + 1);
    }
  }

  get isIdle(): boolean {
    return this.#firstWords.size === 0;
  }

  offer(page: string, text: string): void {
    const words = wordsOf(text);
    const shown = new Set<string[] | undefined>();
    for (const [index, word] of words.entries())
      if (this.#firstWords.has(word))
        shown.add(this.#sourcesByPhrase.get(words.slice(index, index + PHRASE_WORDS).join(' ')));
    const counts = new Map<string, { count: number }>();
    for (const sources of shown)
      for (const source of sources ?? []) remember(counts, source, () => ({ count: 0 })).count++;
    for (const [source, { count }] of counts) {
      if (count < LEAST_SHARE * (this.#phraseCounts.get(source) ?? 0)) continue;
      const rank = [count, sharedNames(source, page), -words.length];
      if (isBetter(rank, this.#best.get(source)?.rank ?? [])) this.#best.set(source, { page, rank });
    }
  }

  pageOf(source: string): string | undefined {
    return this.#best.get(source)?.page;
  }
}
