import type { Setting, Slugs } from '../kit/index.ts';

const EMOJI = /:[a-z\d_+-]+:/g;

/** Returns Python-Markdown's slugs under the settings of its `toc` extension. */
export function tocIds(toc: Setting | undefined): Slugs | 'own' {
  const separator = toc?.at('separator').text ?? '-';
  const words = (title: string) => title.replace(/[^\p{L}\p{N}_\s-]/gu, '').toLowerCase();
  const unicode = (title: string) =>
    words(title)
      .trim()
      .replace(separator === '-' ? /[-\s]+/g : /\s+/g, separator);
  const ascii = (title: string) => unicode(title.normalize('NFKD').replace(/\P{ASCII}/gu, ''));
  const pymdownx = (title: string) => words(title.trim().normalize()).replaceAll(' ', separator);
  // YAML names the function in a tag, and TOML in a string.
  const named =
    toc
      ?.at('slugify')
      .all()
      .map(({ tag = '', text = '' }) => tag + text)
      .join('') ?? '';
  const slug = named === '' ? ascii : named.includes('pymdownx.slugs') ? pymdownx : unicode;
  if (slug === unicode && !named.endsWith('slugify_unicode')) return 'own';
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
