import {
  defineHost,
  githubSlug,
  type Link,
  type Lookup,
  matchesGlobs,
  type Page,
  type Slugs,
  withoutIndex,
} from '../kit/index.ts';

const slugOf = (path: string) =>
  path.replace(/\s/g, '-').replaceAll('&', '-and-').replaceAll('%', '-percent').replace(/[?#]/g, '');

/** Version 5 also drops letter case, and what Windows forbids in a name. */
const laterSlugOf = (path: string) =>
  slugOf(path)
    .replace(/[<>:"|*]/g, '')
    .toLowerCase();

/** Quartz cuts this from a link. */
const PAGE_ENDING = /\.(?:md|html)$/;
/** This fits the `/`, `./` and `../` at the start of a link. */
const LEADING_DOTS = /^(?:\.{0,2}(?:\/|$))+/;
/** This fits the last name of `tea/tea`, which version 5 takes for the page of its folder. */
const FOLDER_NOTE = /(?<=(?:^|\/)([^/]+)\/)\1$/;

/** The fragment of a link is slugged too. */
const IDS: Slugs = {
  slug: githubSlug,
  repeatSeparator: '-',
  key: (id) => (id.startsWith('^') ? id : githubSlug(id.trim())),
};

/** Returns every end of a file's path, the shortest first. */
const endsOf = ({ name }: Page) =>
  name
    .replace(PAGE_ENDING, '')
    .split('/')
    .map((_, index, all) => all.slice(-1 - index).join('/'));

const isDraft = (page: Page) =>
  page.name.endsWith('.md') && page.files.kind(page.path) && String(page.setting('draft').value) === 'true';

export default defineHost({
  name: 'quartz',
  markers: ['quartz.config.ts', 'quartz.config.yaml', 'quartz.config.default.yaml'],
  describe(site) {
    const config = site.settings(site.marker ?? 'quartz.config.ts');
    const resolution = config.first('markdownLinkResolution').text ?? 'absolute';
    const isVersion4 = !site.marker?.endsWith('.yaml');
    const urlKey = isVersion4 ? slugOf : laterSlugOf;
    const removesDrafts =
      config.calls('RemoveDrafts').length > 0 ||
      config.find('source').some(({ text, parent }) => text?.endsWith('/remove-draft') && parent?.at('enabled').value);
    const route = (page: Page) => [
      withoutIndex(isVersion4 ? page.stem : page.stem.replace(FOLDER_NOTE, 'index'), ['index', '_index']),
      page.stem,
      ...['aliases', 'alias', 'permalink'].flatMap((key) => page.setting(key).texts),
    ];
    const links = {
      for: ['inline', 'definition', 'html', 'wiki'],
      drops: PAGE_ENDING,
      refuses: (target: Page, _: Link, from: Page) =>
        removesDrafts && isDraft(target) && !isDraft(from) ? 'it is a draft, which Quartz does not build' : undefined,
    } as const;
    const undotted = (path: string) => path.replace(LEADING_DOTS, '');
    const byName: Lookup = {
      ...links,
      by: 'name',
      when: /^(?!\.\.\/)/,
      files: /./,
      names: (page) => endsOf(page).slice(0, isVersion4 ? 1 : undefined),
      key: (name) => urlKey(undotted(name)),
    };
    const lookups: Lookup[] =
      resolution === 'relative'
        ? [{ ...links, by: 'url', writes: (path) => path.replace(/^\//, './') }]
        : [
            { ...links, by: 'url', from: 'top', writes: (path) => undotted(path) || '/' },
            ...(resolution === 'shortest' ? [byName] : []),
          ];
    return {
      syntax: {
        dialect: 'obsidian',
        ids: IDS,
        newLinks: 'wiki',
        extensions: ['math', 'percent-comments', 'wiki-links', 'tags', 'block-ids', 'callouts'],
      },
      pages: [
        {
          folder: 'content',
          url: '/',
          route,
          listsFolders: true,
          excludes: matchesGlobs(config.first('ignorePatterns').texts),
        },
      ],
      assets: [{ folder: 'quartz/static', url: '/static' }],
      address: config.first('baseUrl').text,
      urlKey,
      lookups,
      gaps: [{ reason: 'Quartz makes that page', urls: /^\/(?:tags(?:\/|$)|index\.xml$|sitemap\.xml$)/ }],
      authoring: {
        inherited: ['draft', 'publish'],
        redirect: ({ from }) => ({ at: ['aliases'], value: from.url.slice(1) }),
      },
      suppliedIds: /^user-content-fn/,
    };
  },
});
