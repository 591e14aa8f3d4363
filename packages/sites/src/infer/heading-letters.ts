import { lettersOf } from '../site/slugs.ts';

// A site with a slug function of its own is known only by the letters and digits of its headings.

/** This fits `{#id}`, an id in an MDX comment, and `[#id]`. */
const WRITTEN_ID = /\{\s*#([^\s{}]+)[^{}]*\}|\{\/\*\s*#?([^\s*]+)\s*\*\/\}|\[#([^\s\]]+)\]/;
/** A shorter heading ends a fragment by chance, unless all before it is a heading too. */
const SHORTEST = 4;

export const NESTED_ID = "the site's own slug function may put more in front of a heading";

/** Returns the lines of a page's headings by the letters of their ids. One right below a component's tag counts too. */
export function headingLinesIn(text: string): Map<string, number> {
  return new Map(
    text.split('\n').flatMap((line, index) => {
      const title = /^ *#{1,6} (.+)/.exec(line)?.[1]?.replace(/\]\([^()]*\)/g, '');
      if (!title) return [];
      const written = WRITTEN_ID.exec(title)?.slice(1).find(Boolean);
      const ids = written ? [written] : [title, title.replaceAll('&', 'and'), title.replace(/<[^<>]*>|&\w+;/g, '')];
      return ids.map((each) => [lettersOf(each), index + 1] as const);
    }),
  );
}

/** Tells whether a fragment ends in one of some headings, as `Options-port` does in `port`. */
export function endsInHeading(id: string, headings: ReadonlyMap<string, number>): boolean {
  const whole = lettersOf(id);
  const followsHeading = (letters: string) => letters !== '' && headings.has(whole.slice(0, -letters.length));
  return [...headings.keys()].some(
    (letters) => whole.endsWith(letters) && (letters.length >= SHORTEST || followsHeading(letters)),
  );
}
