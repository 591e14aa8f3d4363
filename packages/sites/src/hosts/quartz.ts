import {
  defineHost,
  githubSlug,
  type Lookup,
  matchesGlobs,
  type Page,
  type Slugs,
  withoutIndex,
} from '../kit/index.ts';

const urlKey = (path: string) =>
  path.replace(/\s/g, '-').replaceAll('&', '-and-').replaceAll('%', '-percent').replace(/[?#]/g, '').toLowerCase();

/** The fragment of a link is slugged too. */
const IDS: Slugs = {
  slug: githubSlug,
  repeatSeparator: '-',
  key: (id) => (id.startsWith('^') ? id : githubSlug(id.trim())),
};

const route = (page: Page) => [
  withoutIndex(page.stem, ['index', '_index']),
  page.stem,
  ...['aliases', 'alias', 'permalink'].flatMap((key) => page.setting(key).texts),
];

/** A page goes by every end of its path, the shortest first. */
const names = ({ name }: Page) =>
  name
    .replace(/\.md$/, '')
    .split('/')
    .map((_, index, all) => all.slice(-1 - index).join('/'));

export default defineHost({
  name: 'quartz',
  markers: ['quartz.config.ts', 'quartz.config.yaml', 'quartz.config.default.yaml'],
  describe(site) {
    const config = site.settings(site.marker ?? 'quartz.config.ts');
    const resolution = config.first('markdownLinkResolution').text ?? 'absolute';
    const links = { for: ['inline', 'definition', 'html', 'wiki'], drops: /\.md$/ } as const;
    const lookups: Lookup[] = [
      { ...links, by: 'url', when: ({ path }) => resolution === 'relative' || /^\.\.?\//.test(path) },
      {
        ...links,
        by: 'url',
        from: 'top',
        when: ({ path }) => resolution !== 'relative' && (resolution !== 'shortest' || path.includes('/')),
      },
      { ...links, by: 'url', from: 'top', when: () => resolution === 'shortest' },
      { ...links, by: 'name', when: () => resolution === 'shortest', files: /./, names, key: urlKey },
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
