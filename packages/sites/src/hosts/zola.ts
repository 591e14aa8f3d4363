import {
  defineHost,
  folderOf,
  isIndexPage,
  nameOf,
  type Page,
  type Slugs,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';

const slug = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');

const IDS: Slugs = { slug, aliases: (title) => [title.trim().replace(/\s+/g, '_')], repeatSeparator: '-' };

export default defineHost({
  name: 'zola',
  markers: ['zola.toml', 'config.toml'],
  describe(site) {
    const { marker = 'zola.toml' } = site;
    if (marker === 'config.toml' && !site.kind('content')) return undefined;
    const config = site.settings(marker);
    // Other tools have a `config.toml` too. One that cannot be parsed is Zola's if its templates lie beside it.
    const isOwn = config.at('base_url').exists || (site.isUnreadable && site.kind('templates'));
    if (marker === 'config.toml' && !isOwn) return undefined;
    const isLanguage = (name: string) => config.at('languages', name).exists;
    function route(page: Page): string[] {
      const [stem, language = ''] = splitLanguage(page.stem, isLanguage);
      const path = withoutIndex(stem, ['index', '_index']);
      const name = nameOf(path);
      const undated = page.setting('slug').text ?? name.replace(/^\d{4}-\d\d-\d\d[^_-]*[_-]/, '');
      const names = stem.endsWith('_index') ? [name] : [slug(undated), undated];
      const urls = names.map((each) => `${language}/${folderOf(path)}/${each}/`);
      return [
        ...(page.setting('path').text ? [`${page.setting('path').text}/`] : urls),
        ...page.setting('aliases').texts,
      ];
    }
    const taxonomies = config
      .find('taxonomies')
      .flatMap(({ children }) => children.map((each) => each.at('name').text));
    const themes = site.list('themes').map((name) => `themes/${name}`);
    return {
      syntax: { dialect: 'gfm', templates: 'jinja', ids: IDS, extensions: ['line-attributes'] },
      pages: [{ folder: 'content', url: '/', route }],
      assets: ['static', ...themes.map((each) => `${each}/static`)],
      address: config.at('base_url').text,
      base: config.at('base_url').text,
      lookups: [{ by: 'file', prefix: '@/', from: ['content'] }, { by: 'url' }],
      gaps: [
        {
          reason: 'Zola makes it',
          urls: /\/(?:page\/\d+|(?:atom|rss|sitemap)\.xml|robots\.txt|processed_images\/.*)$|\.css$|^\/$/,
        },
        {
          reason: 'Zola makes the pages of a taxonomy',
          when: ({ url }) => url.split('/', 3).some((name) => taxonomies.includes(name)),
        },
      ],
      suppliedIds: /^(?:continue-reading|f[nr]-.+)$/,
      layouts: ['.', ...themes].map((each) => `${each}/templates`),
      idGaps: [
        {
          reason: 'Zola spells other scripts in Latin letters',
          when: (_, { text }) => /^#.*(?!\p{sc=Latin})\p{L}/mu.test(text),
        },
      ],
      authoring: {
        needsTitle: true,
        format: 'toml',
        // A section that sorts by one of these leaves out a page without it.
        inherited: ['date', 'weight', 'draft'],
        key({ stem }) {
          const [name, language] = splitLanguage(stem, isLanguage);
          const isBundle = name.includes('/') && isIndexPage(name, ['index']);
          return `${isBundle ? '../' : ''}{{slug}}${language ? `.${language}` : ''}`;
        },
        link: () => ({ path: '@/page.md' }),
        redirect: ({ from }) => ({ at: ['aliases'], value: from.url }),
      },
      components: { folders: ['.', ...themes].map((each) => `${each}/templates/shortcodes`) },
    };
  },
});
