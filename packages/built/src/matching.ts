import { groupBy, type Link, paths, percentDecode } from '@kblint/core';
import { lettersOf, withoutIndex } from '@kblint/sites/kit';
import type { BuiltLink } from './page.ts';

// A generator may rewrite a link's destination in any way, but it seldom changes the text and the last name both.

/** This is what a link in a source shares with the one that is built from it. */
export interface Traits {
  text: string;
  /** This is the whole destination, with its escapes undone. */
  destination: string;
  /** These are the names of the destination as it is written, and of the place that it leads to. */
  written: string;
  reached: string;
}

/** This takes the text from `[text](…)`, `xref:…[text]`, `<a …>text</a>`, `alt="text"` and `[[…|text]]`. */
const TEXT = /^!?\[(.*)\]\(.*\)$|\[([^[\]]*)\]$|\balt="([^"]*)"|>([^<>]+)<|\|([^|]*)\]\]$/s;
/** Antora writes `#guide/gone.adoc` for a reference that it cannot follow. */
const STAND_IN = /^#(?=.*\.adoc(?:#|$))/;

/** Returns the reference that a generator has put this fragment in place of, if it is one. */
export const referenceIn = (href: string): string | undefined => (STAND_IN.test(href) ? href.slice(1) : undefined);

/** Returns the letters of a destination's names, without its ending and index: `/a/b#c` for `../A/b/index.html#c`. */
export function namesIn(path: string, fragment = ''): string {
  const names = withoutIndex(path.replace(/\.[a-z]\w*$/i, ''))
    .split('/')
    .map(lettersOf)
    .filter(Boolean);
  return `/${names.join('/')}#${lettersOf(fragment)}`;
}

/** Returns the path and the fragment of a URL, with their escapes undone. */
export function partsOf(href: string): [path: string, fragment: string] {
  const [path = '', fragment = ''] = href.split('#', 2);
  return [percentDecode(path.replace(/\?.*/s, '')), percentDecode(fragment)];
}

const traitsOf = (text: string, path: string, fragment: string, reached: string): Traits => ({
  text: lettersOf(text),
  destination: `${path}#${fragment}`,
  written: namesIn(path, fragment),
  reached: namesIn(reached, fragment),
});

const follow = (path: string, from: string) =>
  path.startsWith('/') ? path : path === '' ? from : paths.join(paths.dirname(from), path);

/** Returns the traits of a link in a file's text. `page` is the one that the host expects it to lead to. */
export function traitsInSource(link: Link, file: string, source: string, page: string | undefined): Traits {
  const { path, fragment = '', start, end } = link;
  // The range of a link in raw HTML may be its tag or attribute alone.
  const written = source.slice(start, end);
  const rest = /^[^[]/.test(written)
    ? /^[^<>]*>([^<>]+)<|^[^<>]*\balt="([^"]*)"/.exec(source.slice(start, end + 300))
    : null;
  const text = (TEXT.exec(written) ?? rest)?.slice(1).find(Boolean) ?? '';
  return traitsOf(text, path, fragment, page ?? follow(path, file));
}

/** Returns the traits of a link on a built page. */
export function traitsOnPage({ href, text }: BuiltLink, page: string): Traits {
  const [path, fragment] = partsOf(referenceIn(href) ?? href);
  return traitsOf(text, path, fragment, follow(path, page));
}

const last = (count: number, names: string) => names.split('/').slice(-count).join('/');

/** Two links may agree in these signs of their destinations. The surest comes first. */
const SIGNS: ((traits: Traits) => string)[] = [
  ({ destination }) => destination,
  ({ reached }) => last(3, reached),
  ({ reached }) => last(2, reached),
  ({ written }) => last(1, written),
  ({ reached }) => last(1, reached),
];
/** Each round pairs the links that have the same key. A link with an empty key sits the round out. */
const ROUNDS: typeof SIGNS = [
  ...SIGNS.map((sign) => (traits: Traits) => traits.text && `${traits.text} ${sign(traits)}`),
  ...SIGNS,
  // A link that was dropped must not take the entry with its text in the page's table of contents.
  ({ text, destination }) => text && (destination.startsWith('#') ? text + destination : text),
];

/** Tells whether a built link leads where the source says, and so is not from an earlier state of it. */
export const isAlike = (wanted: Traits, built: Traits): boolean =>
  wanted.reached.endsWith(built.reached) ||
  [built.written, built.reached].some((names) => names.endsWith(wanted.written) || names.endsWith(wanted.reached));

/** Gives each wanted link the one that was built from it. None is given twice, and equal ones go in their order. */
export function matchLinks<Wanted extends { traits: Traits }, Built extends { traits: Traits }>(
  wanted: readonly Wanted[],
  built: readonly Built[],
): Map<Wanted, Built> {
  const matches = new Map<Wanted, Built>();
  const free = new Set(built.toReversed());
  for (const keyOf of ROUNDS) {
    if (matches.size === wanted.length) break;
    const byKey = groupBy(free, (each) => keyOf(each.traits));
    byKey.delete('');
    for (const each of wanted) {
      const match = matches.has(each) ? undefined : byKey.get(keyOf(each.traits))?.pop();
      if (!match) continue;
      matches.set(each, match);
      free.delete(match);
    }
  }
  return matches;
}
