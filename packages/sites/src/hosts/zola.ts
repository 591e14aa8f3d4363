import {
  defineHost,
  folderOf,
  isIndexPage,
  type Link,
  nameOf,
  type Page,
  parentsOf,
  type Slugs,
  splitLanguage,
  transliterate,
  withoutIndex,
} from '../kit/index.ts';

const slug = (text: string) =>
  transliterate(text)
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');

/** These make the name in a URL, by the value of `slugify.paths`. */
const PATH_SLUGS: Record<string, (name: string) => string> = {
  safe: (name) => name.replace(/[ .]+$|[<>:"/\\|?*]/g, ''),
  off: (name) => name,
};

/** This fits the start of `2024-01-03-snow` and of `2024-01-03T10:00:00-05:00_snow`. */
const DATE = /^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?\s?[_-](?=.)/;
/** Zola spells out emoji and Korean by tables of its own. */
const SPELLED_OUT = /[\p{Extended_Pictographic}\p{Regional_Indicator}\p{sc=Hangul}]+/u;
const HEADING = /^#+ (.*)/gm;
const SECTION_FILE = /^_index(?:\.[\w-]+)?\.md$/;
const BUNDLE_FILE = /^index(?:\.[\w-]+)?\.md$/;

/** Tells whether an id has the words of a heading, with any others in the place of what Zola spells out. */
function maySpell(id: string, title: string): boolean {
  const words = title.split(SPELLED_OUT).map(slug);
  const [first = '', last = ''] = [words[0], words.at(-1)];
  return words.length > 1 && id === slug(id) && id.startsWith(first) && id.endsWith(last);
}

const isDraft = (page: Page) =>
  [page.path, ...parentsOf(page.path).map((folder) => `${folder}/_index.md`)].some(
    (path) => page.files.kind(path) && page.files.page(path).setting('draft').value === true,
  );

function refuses(target: Page, _: Link, from: Page): string | undefined {
  const { path, files } = target;
  if (!path.startsWith('content/') || files.kind(path) !== 'file') return undefined;
  if (path.endsWith('.md'))
    return isDraft(target) && !isDraft(from) ? 'it is a draft, which Zola does not build' : undefined;
  const holds = (folder: string, file: RegExp) => files.list(folder).some((name) => file.test(name));
  return holds(folderOf(path), SECTION_FILE) || parentsOf(path).some((folder) => holds(folder, BUNDLE_FILE))
    ? undefined
    : 'Zola copies only the files beside an "_index.md" or below an "index.md"';
}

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
    const slugify = config.at('slugify');
    const keepsDates = slugify.at('paths_keep_dates').value === true;
    const pathSlug =
      PATH_SLUGS[slugify.at('paths').text ?? ''] ?? ((name: string) => name.split(SPELLED_OUT).map(slug).join('*'));
    const slugsIds = (slugify.at('anchors').text ?? 'on') === 'on';
    const ids: Slugs = { slug: slugsIds ? slug : (title) => title.replace(/[ \t]/g, '_'), repeatSeparator: '-' };
    function route(page: Page): string[] {
      const [stem, language = ''] = splitLanguage(page.stem, isLanguage);
      const path = withoutIndex(stem, ['index', '_index']);
      const name = nameOf(path);
      const own = page.setting('slug').text ?? (keepsDates ? name : name.replace(DATE, ''));
      const last = stem.endsWith('_index') ? name : pathSlug(own);
      const set = page.setting('path').text;
      return [set ? `${set}/` : `${language}/${folderOf(path)}/${last}/`, ...page.setting('aliases').texts];
    }
    // Each language has a home page, even without a file for it.
    const homeOf = (folder: string, { stem }: Page) =>
      folder === '' ? `${splitLanguage(stem, isLanguage)[1] ?? ''}/` : undefined;
    const taxonomies = config
      .find('taxonomies')
      .flatMap(({ children }) => children.map((each) => each.at('name').text));
    const themes = site.list('themes').map((name) => `themes/${name}`);
    return {
      syntax: { dialect: 'gfm', templates: 'jinja', ids, extensions: ['line-attributes'] },
      pages: [{ folder: 'content', url: '/', route, listsFolders: homeOf }],
      assets: ['static', ...themes.map((each) => `${each}/static`)],
      address: config.at('base_url').text,
      base: config.at('base_url').text,
      exactUrls: true,
      lookups: [
        { by: 'file', for: ['inline', 'definition'], prefix: '@/', from: ['content'], refuses },
        { by: 'url', refuses },
      ],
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
        slugsIds && {
          reason: 'Zola spells out the emoji or Korean of a heading',
          when: (id, { text }) => Array.from(text.matchAll(HEADING)).some(([, title = '']) => maySpell(id, title)),
        },
      ],
      authoring: {
        translations: { isLanguage },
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
