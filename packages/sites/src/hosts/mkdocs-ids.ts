import type { IdStyle, Setting } from '../kit/index.ts';

const EMOJI = /:[a-z\d_+-]+:/g;

/** Python-Markdown's slugs under the settings of its `toc` extension. `text` is the config as written. */
export function tocIds(toc: Setting | undefined, text: string): IdStyle {
  const separator = toc?.at('separator').text ?? '-';
  const words = (title: string) => title.replace(/[^\p{L}\p{N}_\s-]/gu, '').toLowerCase();
  const unicode = (title: string) =>
    words(title)
      .trim()
      .replace(separator === '-' ? /[-\s]+/g : /\s+/g, separator);
  const ascii = (title: string) => unicode(title.normalize('NFKD').replace(/\P{ASCII}/gu, ''));
  const pymdownx = (title: string) => words(title.trim().normalize()).replaceAll(' ', separator);
  // The function is named by a YAML tag, which the parsed settings no longer have.
  const named = toc?.at('slugify').exists
    ? (/\bslugify\b.*(?:\n.*)?/.exec(text.slice(text.search(/\btoc\b[:.\]]/)))?.[0] ?? '')
    : undefined;
  const slug =
    named === undefined
      ? ascii
      : named.includes('pymdownx.slugs')
        ? pymdownx
        : named.includes('slugify_unicode') && unicode;
  if (!slug) return 'loose';
  return {
    slug,
    // The pymdownx function takes what looks like a tag out of code too.
    aliases: (title) => [slug(title.replace(EMOJI, '')), slug(title.replace(/<[^<>]*>/g, ''))],
    repeatSeparator: '_',
    reservesIds: true,
    // Its options may keep letter case.
    key:
      slug === pymdownx
        ? (id) =>
            id
              .toLowerCase()
              .normalize()
              .replace(/[\ufe0f\u200d]/gu, '')
        : undefined,
  };
}
