import { appendTo, type Link, percentDecode } from '@kblint/core';
import { lettersOf, nameOf, withoutIndex } from '@kblint/sites/kit';
import type { BuiltLink } from './page.ts';

// A generator may rewrite a link's destination in any way, but it seldom changes the text and the last name both.

/** This is what a link in a source shares with the one that is built from it. */
export interface Traits {
  text: string;
  name: string;
  fragment: string;
  /** This is the whole destination, with its escapes undone. */
  destination: string;
}

/** This takes the text from `[text](…)`, `xref:…[text]`, `<a …>text</a>`, `alt="text"` and `[[…|text]]`. */
const TEXT = /^!?\[(.*)\]\(.*\)$|\[([^[\]]*)\]$|\balt="([^"]*)"|>([^<>]+)<|\|([^|]*)\]\]$/s;

/** Returns the letters of a destination's names, without its ending and index: `/a/b#c` for `../A/b/index.html#c`. */
export function namesIn(destination: string): string {
  const [path = '', ...fragment] = destination.split('#');
  const names = withoutIndex(path.replace(/\.[a-z]\w*$/i, ''))
    .split('/')
    .map(lettersOf)
    .filter(Boolean);
  return [`/${names.join('/')}`, ...fragment.map(lettersOf)].join('#');
}

const lastName = (path: string) => nameOf(namesIn(path));

/** Returns the traits of a link in a source's text. */
export function traitsInSource({ path, fragment = '', start, end }: Link, source: string): Traits {
  // The range of a link in raw HTML may be its tag or attribute alone.
  const written = source.slice(start, end);
  const rest = /^[^[]/.test(written)
    ? /^[^<>]*>([^<>]+)<|^[^<>]*\balt="([^"]*)"/.exec(source.slice(start, end + 300))
    : null;
  const text = (TEXT.exec(written) ?? rest)?.slice(1).find(Boolean) ?? '';
  const destination = fragment ? `${path}#${fragment}` : path;
  return { text: lettersOf(text), name: lastName(path), fragment: lettersOf(fragment), destination };
}

function traitsOnPage({ href, text }: BuiltLink): Traits {
  const [path = '', fragment = ''] = href
    .replace(/\?[^#]*/, '')
    .split('#')
    .map(percentDecode);
  const destination = fragment ? `${path}#${fragment}` : path;
  return { text: lettersOf(text), name: lastName(path), fragment: lettersOf(fragment), destination };
}

export interface Match {
  link: BuiltLink;
  /** Its destination has the name and the fragment that the source gives. */
  isLike: boolean;
}

/** This finds the link of a page that was built from one in a source. */
export class Matcher {
  readonly #byTrait = new Map<string, (readonly [BuiltLink, Traits])[]>();

  constructor(links: readonly BuiltLink[]) {
    for (const link of links) {
      const entry = [link, traitsOnPage(link)] as const;
      for (const key of Matcher.#keysOf(entry[1])) appendTo(this.#byTrait, key, entry);
    }
  }

  static #keysOf({ text, name, fragment }: Traits): string[] {
    return [`${name}#${fragment}`, ...(text === '' ? [] : [text])];
  }

  find(wanted: Traits): Match | undefined {
    let [best, most]: [Match | undefined, number] = [undefined, 0];
    for (const [link, traits] of Matcher.#keysOf(wanted).flatMap((key) => this.#byTrait.get(key) ?? [])) {
      const isLike = traits.name === wanted.name && traits.fragment === wanted.fragment;
      const score =
        4 * Number(wanted.text !== '' && traits.text === wanted.text) +
        2 * Number(isLike) +
        Number(traits.destination === wanted.destination);
      if (score > most) [best, most] = [{ link, isLike }, score];
    }
    return best;
  }
}
