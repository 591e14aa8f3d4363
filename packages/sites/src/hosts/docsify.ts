import {
  defineHost,
  escapeRegExp,
  folderOf,
  type Link,
  type Lookup,
  nameOf,
  type Page,
  plainFolder,
  type Slugs,
  withoutIndex,
} from '../kit/index.ts';

/** Docsify drops tags, and all punctuation but `-` and `_`. */
const DROPPED = /<[^>]+>|\{docsify-ignore(?:-all)?\}|[\u2000-\u206f\u2e00-\u2e7f\\'!"#$%&()*+,./:;<=>?@[\]^`{|}~]/gu;
const EMOJI = /\p{Extended_Pictographic}|\ufe0f/gu;
const ENTITIES: Record<string, string> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', "'": '39' };

const lowerAscii = (text: string) => text.replace(/[A-Z]+/g, (word) => word.toLowerCase());
const joined = (title: string) =>
  lowerAscii(title.trim()).replace(DROPPED, '').replace(/\s/g, '-').replace(/^\d/, '_$&');
const slug = (title: string) => joined(title).replace(EMOJI, '');
/** Version 4 slugs the escaped HTML, keeps emoji and collapses hyphens. */
const olderSlug = (title: string) =>
  joined(title.replace(/[&<>"']/g, (mark) => ENTITIES[mark] ?? '')).replace(/-+/g, '-');

/** This takes the major version from `//cdn.jsdelivr.net/npm/docsify@4/lib/docsify.js`. */
const VERSION = /\bdocsify@v?(\d+)/;

function idsOf(version: string | undefined): Slugs {
  const common = { repeatSeparator: '-', key: lowerAscii };
  if (version === '4') return { ...common, slug: olderSlug };
  return { ...common, slug, aliases: (title, source) => [slug(source), ...(version ? [] : [olderSlug(title)])] };
}

/** An alias is a regular expression. Only wildcards such as `(.*)` are honoured, so that none can run away. */
const WILDCARD = /\(?\.[*+]\??\)?/;
const aliasPattern = (alias: string) => new RegExp(`^${alias.split(WILDCARD).map(escapeRegExp).join('.*')}(?:\\.md)?$`);

const needsSlash = () => 'Docsify opens the README of a folder only after a slash';

const SHOWN_BESIDE_PAGES = ['_coverpage.md', '_sidebar.md', '_navbar.md'];

/** Returns the files that a path may name. One that climbs too far stops at the top, if the domain ends there. */
const placesOf = (folder: string, path: string) => [`${folder}/${path}`, `${folder}${plainFolder(`/${path}`)}`];

/** Returns the lookups for what the browser fetches as it is: images, includes and raw HTML. */
function fileLookups(folder: string, hasHistory: boolean): Lookup[] {
  const embed = {
    by: 'file',
    for: ['inline', 'definition'],
    when: ({ kind }: Link) => kind !== 'link',
    places: (written: string, { name }: Page) => placesOf(folder, `${folderOf(name)}/${written}`),
  } as const;
  return [
    { ...embed, prefix: '/' },
    {
      ...embed,
      prefix: '/',
      from: 'top',
      places: undefined,
      refuses: () => "Docsify reads it from the page's folder, even with a leading slash",
    },
    embed,
    // Without `history`, the browser's address is that of index.html on every page.
    hasHistory
      ? { by: 'url', for: ['html'] }
      : {
          by: 'file',
          for: ['html'],
          from: folder === '.' ? 'top' : ['.'],
          places: (written) => placesOf('.', written),
          endings: ['', '/index.html'],
        },
  ];
}

export default defineHost({
  name: 'docsify',
  markers: ['index.html'],
  describe(site) {
    // Most files of this name are no Docsify page, and should not cost a parse.
    if (site.marker && !site.text('index.html').includes('$docsify')) return undefined;
    const page = site.settings('index.html');
    const config = page.assigned('$docsify');
    if (site.marker && !config.exists && !page.imports.some((source) => source.includes('docsify'))) return undefined;
    const base = config.at('basePath').text?.replace(/^\//, '');
    const folder = base && site.kind(base) ? plainFolder(base) : '.';
    const home = config.at('homepage').text ?? 'README.md';
    const aliases = config.at('alias').children;
    const patterns = aliases.map(({ key }) => aliasPattern(key));
    const redirects = aliases.flatMap(({ key, text }) =>
      text?.startsWith('/') && !WILDCARD.test(key) ? { from: key, to: text.replace(/\.md$/, '') } : [],
    );

    const refusesDownload = ({ name }: Page) =>
      /\.(?:md|html)$/.test(name) || config.at('noCompileLinks').exists
        ? undefined
        : 'Docsify takes it for a page and adds ".md"; give the link the title ":ignore"';

    /** Returns the lookups for the routes of some links. Docsify adds `.md` to a route, and `README.md` after a slash. */
    function routeLookups(syntaxes: Lookup['for'], from: 'page' | 'top'): Lookup[] {
      const inSite = (path: string, { name }: Page) =>
        from === 'page' && !path.startsWith('/') ? `${folderOf(name)}/${path}` : path;
      const where = (fits: (path: string, page: Page) => boolean) => ({
        for: syntaxes,
        from,
        when: ({ kind, path }: Link, page: Page) => kind === 'link' && fits(path, page),
      });
      const routeOf = (path: string, page: Page) => plainFolder(`/${inSite(path, page)}`).replace(/\.md$/, '');
      const isHome = (path: string, page: Page) =>
        ['/', '/README'].includes(routeOf(path, page)) && (from === 'page' || !path.endsWith('.'));
      const isAlias = (path: string, page: Page) =>
        redirects.some((each) => plainFolder(each.from) === routeOf(path, page));
      const file = { by: 'file', places: (path: string, page: Page) => placesOf(folder, inSite(path, page)) } as const;
      return [
        { by: 'url', ...where(isAlias), drops: /\.md$/ },
        { ...file, ...where((path) => path.endsWith('/')), endings: ['/README.md'] },
        { ...file, ...where((path) => /[^/.]$/.test(path)), drops: /\.md$/, endings: ['.md'] },
        { ...file, ...where((path) => /\.\w+$/.test(path)), refuses: refusesDownload },
        { by: 'url', ...where(isHome), writes: () => '/' },
        { ...file, ...where((path) => !path.endsWith('/')), endings: ['/README.md'], refuses: needsSlash },
      ];
    }

    return {
      syntax: {
        dialect: 'gfm',
        templates: 'vue',
        ids: idsOf(page.imports.flatMap((source) => VERSION.exec(source)?.[1] ?? [])[0]),
        extensions: ['docsify', page.imports.some((source) => /katex|latex|mathjax/i.test(source)) && 'math'],
      },
      pages: [{ folder, url: '/', route: ({ name, stem }) => [name === home ? '' : withoutIndex(stem, ['README'])] }],
      lookups: [
        // A link with `:ignore` is no route.
        { by: 'file', for: ['inline'], from: 'top', when: ({ optional }) => optional === true },
        ...routeLookups(['inline', 'definition'], config.at('relativePath').value === true ? 'page' : 'top'),
        ...routeLookups(['route'], 'top'),
        ...fileLookups(folder, config.at('routerMode').text === 'history'),
      ],
      redirects: () => redirects,
      gaps: [
        {
          reason: 'an alias leads on from there',
          isRedirect: true,
          when: ({ url, link }) =>
            link.kind === 'link' && patterns.some((alias) => alias.test(url) || alias.test(`${url}/`)),
        },
      ],
      authoring: {
        isEntry: (_, { name }) => nameOf(name) === '_sidebar.md',
        redirect: ({ from, to }) => `Add '${from.url}': '${to.url}' to "alias" in index.html.`,
      },
      idGaps: [
        { reason: 'it is shown beside other pages', when: (_, { name }) => SHOWN_BESIDE_PAGES.includes(nameOf(name)) },
      ],
    };
  },
});
