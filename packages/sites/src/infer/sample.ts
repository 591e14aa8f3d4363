import { type Link, percentDecode, placelessLink } from '@kblint/core';
import { isLocal } from '@kblint/markdown';

// Whatever is inferred about a site comes from a fixed sample of it, so that no answer depends on the files of a run.
// The sample is scanned as text, which is exact enough for counting and costs no parse.

/** These bound what checking one file costs on a large site, and still show any convention that is in common use. */
const SAMPLE_SIZE = 80;
const LONGEST_TEXT = 100_000;
const MOST_LINKS = 60;

/** Below these, a few slips in a plain repository would pass for a convention, and hide its real breaks. */
export const FEWEST_TARGETS = 3;
export const SHARE = 0.2;

/** Tells whether the links that worked in some way, given by their targets, are enough of all such links to rely on. */
export const isCommon = (targets: readonly string[], links: number): boolean =>
  new Set(targets).size >= FEWEST_TARGETS && targets.length >= SHARE * links;

/** Picks files that are evenly spread over a sorted list. */
export function sampleOf(files: readonly string[]): string[] {
  const step = Math.max(1, files.length / SAMPLE_SIZE);
  return Array.from(
    { length: Math.min(files.length, SAMPLE_SIZE) },
    (_, index) => files[Math.floor(index * step)] as string,
  );
}

/** Returns the start of a text without its code blocks and spans. */
export function proseOf(text = ''): string {
  const outsideFences = text.slice(0, LONGEST_TEXT).split(/^[ \t>]*(?:```|~~~).*/m);
  return outsideFences
    .filter((_, index) => index % 2 === 0)
    .join('')
    .replace(/`[^`\n]*`/g, '');
}

/** This fits `](url)`, `[label]: url` and `href="url"`. */
const DESTINATION = /(?:\]\(|^\[[^\]^\n]+\]: +|\b(?:href|src)=")([^\s()<>"]+)(?=[\s)"]|$)/gm;

const IMAGE = /\.(?:a?png|jpe?g|gif|svg|webp|avif)$/i;

/** Returns the links of a text that lead to other files, without their places. */
export function sampleLinks(text: string | undefined): Link[] {
  const destinations = Array.from(proseOf(text).matchAll(DESTINATION)).filter(
    ([, url = '']) => isLocal(url) && url[0] !== '#',
  );
  return destinations.slice(0, MOST_LINKS).map(([whole, url = '']) => {
    const path = percentDecode(url.replace(/[#?].*/, ''));
    return placelessLink({
      kind: IMAGE.test(path) ? 'image' : 'link',
      syntax: whole.includes('="') ? 'html' : 'inline',
      path,
    });
  });
}

/** This takes `name` from `[[name#part|label]]`. In a table, the pipe has a backslash before it. */
const WIKI_NAME = /\[\[([^[\]|#\n]+?)\\?(?:[|#][^[\]\n]*)?\]\]/g;

/** Returns what would be the wiki links of a text, without their places. */
export function sampleWikiLinks(text = ''): Link[] {
  const names = text.includes('[[')
    ? Array.from(proseOf(text).matchAll(WIKI_NAME), ([, name = '']) => name.trim())
    : [];
  return names.slice(0, MOST_LINKS).map((path) => placelessLink({ syntax: 'wiki', path }));
}
