import {
  baseIn,
  bracketsAsWildcards,
  defineHost,
  dependenciesOf,
  githubSlug,
  type NavigationEntry,
  type Page,
  type Setting,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';
import { appFolder, appKey, NEXT_CONFIGS, nextRedirect, nextRedirects, underSrc } from './next-app.ts';

/** The keys of `_meta` name pages, unless they stand for a link, a menu or a line. */
function entriesIn(meta: Setting, prefix = ''): NavigationEntry<'meta'>[] {
  return meta.children.flatMap((at) => {
    const isPage =
      /^[\w]/.test(at.key) &&
      !at.at('href').exists &&
      !/separator|menu/.test(at.at('type').text ?? '') &&
      at.callee === undefined &&
      !at.isComputed;
    return isPage
      ? [{ at, isKey: true, syntax: 'meta', prefix }, ...entriesIn(at.at('items'), `${prefix}${at.key}/`)]
      : [];
  });
}

const route = ({ stem }: Page) =>
  /(?:^|\/)_|\[\.\.\./.test(stem)
    ? []
    : [stem, splitLanguage(stem)[0]].map((each) => bracketsAsWildcards(withoutIndex(each, ['index'])));

export default defineHost<'meta'>({
  name: 'nextra',
  markers: NEXT_CONFIGS,
  describe(site) {
    const { marker } = site;
    const config = site.settings(marker ?? 'next.config.mjs');
    const isOwn = site.isUnreadable ? dependenciesOf(site).has('nextra') : config.imports.includes('nextra');
    if (marker && !isOwn) return undefined;
    const content =
      ['content', 'pages'].map((name) => underSrc(site, name)).find((name) => site.kind(name)) ?? 'content';
    const url = config.first('contentDirBasePath').text ?? '/';
    const own = { url, files: /\.(?:mdx?|[jt]sx?)$/, copies: false, route };
    // Middleware puts the locale in front of a link.
    const locales = config
      .first('i18n')
      .at('locales')
      .texts.filter((name) => site.kind(`${content}/${name}`));
    const app = appFolder(site);
    const endings = ['.mdx', '.md', '.tsx', '.jsx', '.js', '.ts'].flatMap((ending) => [
      ending,
      `/page${ending}`,
      `/index${ending}`,
    ]);
    return {
      syntax: {
        dialect: 'mdx',
        ids: {
          slug: githubSlug,
          aliases: (title) => [githubSlug(title.trim())],
          repeatSeparator: '-',
          key: githubSlug,
        },
        extensions: ['bracket-ids', 'callouts', config.first('latex').exists && 'math'],
        linkTags: Object.fromEntries(['Link', 'Card', 'Cards.Card'].map((name) => [name, { argument: 'href' }])),
      },
      pages: [
        ...(site.kind(content) ? [{ ...own, folder: content }] : []),
        ...locales.map((locale) => ({ ...own, folder: `${content}/${locale}`, locale })),
        app,
      ],
      assets: ['public'],
      base: baseIn(config.first('basePath')),
      addsBase: true,
      lookups: [
        {
          by: 'file',
          for: ['inline', 'definition'],
          when: ({ kind, path }) => kind === 'image' && !path.startsWith('/'),
        },
        { by: 'url', drops: /(?:(?<=^|\/)index)?\.mdx?$/ },
        { by: 'file', for: ['meta'], endings, folders: true },
        { by: 'url', for: ['meta'], from: 'top' },
      ],
      redirects: nextRedirects,
      navigation: (files) =>
        [content, app.folder]
          .flatMap((folder) => files.under(folder))
          .filter((path) => /\/_meta(?:\.global)?\.(?:json|[jt]sx?)$/.test(path))
          .map((path) => ({
            path,
            wholePages: true,
            ownFolder: true,
            entries: (meta) =>
              entriesIn(path.endsWith('.json') ? meta : meta.at(0)).filter(({ at }) => at.key !== 'index'),
            entryFor: ({ title }) => title,
          })),
      suppliedIds: /^(?:user-content-fn|footnote-label$)/,
      components: {
        folders: [underSrc(site, 'components'), `${app.folder}/_components`],
        aliases: { '@/': site.kind('src') ? 'src' : '.', '@components/': underSrc(site, 'components') },
        plain:
          /^(?:Callout|Cards?(?:\.Card)?|Tabs?(?:\.Tab)?|Steps|FileTree.*|Bleed|Banner|Button|Table.*|T[dhr]|Image|ImageZoom|Link|Code|Pre|Mermaid|Playground|Search)$/,
      },
      authoring: { extension: '.mdx', key: appKey, link: () => ({ path: '/page' }), redirect: nextRedirect },
      rewriter: site
        .list('.')
        .concat(site.list('src'))
        .some((name) => /^(?:middleware|proxy)\./.test(name))
        ? 'the middleware'
        : undefined,
    };
  },
});
