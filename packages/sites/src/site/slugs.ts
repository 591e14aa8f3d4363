import type { Slugs } from '@kblint/core';
import { GITHUB_SLUGS, githubSlug } from '@kblint/markdown';
import type { IdStyle } from '../description.ts';

/** What all slug functions agree on: the letters and digits, without case and accents. */
export const lettersOf = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '');

export const LOOSE_SLUGS: Slugs = {
  slug: githubSlug,
  aliases: (title) => [title.replaceAll('&', 'and'), title.replace(/<[^<>]*>|:[a-z_]+:/g, '')],
  repeatSeparator: '-',
  htmlHeadings: true,
  key: lettersOf,
};

/** As generators make them. GitHub itself also ignores letter case. */
const GITHUB_LIKE: Slugs = { slug: githubSlug, aliases: (title) => [githubSlug(title.trim())], repeatSeparator: '-' };

export function slugsOf(style: IdStyle | undefined, isGenerated: boolean): Slugs {
  if (typeof style === 'object') return style;
  return style === 'loose' ? LOOSE_SLUGS : isGenerated ? GITHUB_LIKE : GITHUB_SLUGS;
}
