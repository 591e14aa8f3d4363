import type { Setting, Slugs } from '../kit/index.ts';

const EMOJI = /:[a-z\d_+-]+:/g;

/** Before `slugify` took options, pymdownx had a function for each letter case. */
const OLDER_CASES: Record<string, string> = {
  uslugify: 'lower',
  uslugify_encoded: 'lower',
  gfm: 'lower-ascii',
  gfm_encoded: 'lower-ascii',
};

function inCase(text: string, letterCase: string): string {
  if (letterCase === 'none') return text;
  if (letterCase === 'lower-ascii') return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
  return (letterCase === 'fold' ? text.toUpperCase() : text).toLowerCase();
}

/** Returns Python-Markdown's slugs under the settings of its `toc` extension. */
export function tocIds(toc: Setting | undefined): Slugs | 'own' {
  const separator = toc?.at('separator').text ?? '-';
  const words = (title: string) => title.replace(/[^\p{L}\p{N}_\s-]/gu, '');
  const unicode = (title: string) =>
    words(title)
      .toLowerCase()
      .trim()
      .replace(separator === '-' ? /[-\s]+/g : /\s+/g, separator);
  const ascii = (title: string) => unicode(title.normalize('NFKD').replace(/\P{ASCII}/gu, ''));
  // YAML names the function in a tag, and TOML in a string.
  const named =
    toc
      ?.at('slugify')
      .all()
      .map(({ tag = '', text = '' }) => tag + text)
      .join('') ?? '';
  const letterCase = toc?.at('slugify').first('case').text ?? OLDER_CASES[/\w*$/.exec(named)?.[0] ?? ''] ?? 'none';
  const pymdownx = (title: string) => inCase(words(title.trim().normalize()), letterCase).replaceAll(' ', separator);
  const slug = named === '' ? ascii : named.includes('pymdownx.slugs') ? pymdownx : unicode;
  if (slug === unicode && !named.endsWith('slugify_unicode')) return 'own';
  return {
    slug,
    // The pymdownx function takes what looks like a tag out of code too.
    aliases: (title) => [slug(title.replace(EMOJI, '')), slug(title.replace(/<[^<>]*>/g, ''))],
    repeatSeparator: '_',
    reservesIds: true,
  };
}
