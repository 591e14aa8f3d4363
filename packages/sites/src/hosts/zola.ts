import { defineHost, type Page, type Slugs } from '../kit/index.ts';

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
    if (marker === 'config.toml' && !(/^base_url\s*=/m.test(site.text(marker)) && site.kind('content')))
      return undefined;
    const config = site.settings(marker);
    const languages = config.at('languages').children.map(({ key }) => key);
    function route(page: Page): string[] {
      const language = languages.find((each) => page.stem.endsWith(`.${each}`));
      const stem = language ? page.stem.slice(0, -language.length - 1) : page.stem;
      const [, folder = '', name = ''] = /^(.*?)([^/]*)$/.exec(stem.replace(/(?:^|\/)_?index$/, '')) ?? [];
      const undated = page.setting('slug').text ?? name.replace(/^\d{4}-\d\d-\d\d[^_-]*[_-]/, '');
      const names = stem.endsWith('_index') ? [name] : [slug(undated), undated];
      const urls = names.map((each) => `${language ?? ''}/${folder}${each}/`);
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
          const language = languages.find((each) => stem.endsWith(`.${each}`));
          return `${/\/index(?:\.[\w-]+)?$/.test(stem) ? '../' : ''}{{slug}}${language ? `.${language}` : ''}`;
        },
        link: () => ({ path: '@/page.md' }),
        redirect: ({ from }) => ({ at: ['aliases'], value: from.url }),
      },
      components: { folders: ['.', ...themes].map((each) => `${each}/templates/shortcodes`) },
    };
  },
});
