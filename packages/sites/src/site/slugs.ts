import type { Slugs } from '@kblint/core';
import { GITHUB_SLUGS, githubSlug, type MarkdownAnchor } from '@kblint/markdown';
import type { IdStyle } from '../description.ts';

/** Returns what all slug functions agree on: the letters and digits, without case and accents. */
export const lettersOf = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');

/** A site's own slug function may spell out `&`, and drop tags and `:emoji:`. */
export const LOOSE_SLUGS: Slugs = {
  slug: githubSlug,
  aliases: (title) => [title.replaceAll('&', 'and'), title.replace(/<[^<>]*>|:[a-z_]+:/g, '')],
  repeatSeparator: '-',
  htmlHeadings: true,
  key: lettersOf,
};

/** A fragment that matches under these is not known to be right. */
export const OWN_SLUGS: Slugs = {
  ...LOOSE_SLUGS,
  isGuess: ({ kind, explicit }: MarkdownAnchor) => kind === 'heading' && !explicit,
};

/** Generators copy GitHub's slugs, but only GitHub ignores letter case. */
const GITHUB_LIKE: Slugs = { slug: githubSlug, aliases: (title) => [githubSlug(title.trim())], repeatSeparator: '-' };

/** These ids only let commands address a heading. No link reaches them. */
export const NO_SLUGS: Slugs = { ...GITHUB_LIKE };

/** Returns the slug rules that a description means. */
export function slugsOf(style: IdStyle | undefined, isGenerated: boolean): Slugs {
  if (typeof style === 'object') return style;
  if (style === 'none') return NO_SLUGS;
  if (style === 'loose' || style === 'own') return style === 'own' ? OWN_SLUGS : LOOSE_SLUGS;
  return isGenerated ? GITHUB_LIKE : GITHUB_SLUGS;
}
