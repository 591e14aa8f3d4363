import { lazyImport, type Slugs } from '@kblint/core';

const githubSlugger = lazyImport<typeof import('github-slugger')>('github-slugger');
const WORDS = /^[\w -]*$/;
const PLAIN = /^[ -~]*$/;

/** The library's table of Unicode is costly to load, and most headings do not need it. */
export function githubSlug(title: string): string {
  const isWords = WORDS.test(title);
  if (!isWords && !PLAIN.test(title)) return githubSlugger().slug(title);
  return (isWords ? title : title.replace(/[^\w -]/g, '')).toLowerCase().replaceAll(' ', '-');
}

/** Accounts differ on whether an emoji's variation selector stays in a slug. */
export const exactKey = (id: string): string => (PLAIN.test(id) ? id : id.normalize().replace(/[\ufe0f\u200d]/gu, ''));

export const GITHUB_SLUGS: Slugs = {
  slug: githubSlug,
  repeatSeparator: '-',
  htmlHeadings: true,
  key: (id) => exactKey(id.toLowerCase().replace(/^user-content-/, '')),
};

/** Gives the headings of one page their ids, in order. */
export class Slugger {
  readonly #counts = new Map<string, number>();

  constructor(private readonly slugs: Slugs) {
    if (slugs.reservesIds) this.reserve('');
  }

  reserve(id: string): void {
    this.#counts.set(id, 0);
  }

  next(title: string, source = title): string {
    const { repeatSeparator, firstRepeat = 1 } = this.slugs;
    const slug = this.slugs.slug(title, source);
    if (repeatSeparator === undefined) return slug;
    let id = slug;
    while (this.#counts.has(id)) {
      const count = (this.#counts.get(slug) as number) + 1;
      this.#counts.set(slug, count);
      id = `${slug}${repeatSeparator}${count + firstRepeat - 1}`;
    }
    this.reserve(id);
    return id;
  }
}
