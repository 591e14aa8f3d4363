import {
  bracketsAsWildcards,
  defineHost,
  dependenciesOf,
  githubSlug,
  isLocale,
  isRawHtml,
  type NavigationEntry,
  type Page,
  pluginsIn,
  type Setting,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';
import {
  appFolder,
  appKey,
  middlewareOf,
  NEXT_CONFIGS,
  nextRedirect,
  nextRedirects,
  nextUrls,
  underSrc,
} from './next-app.ts';
import { rewriterAmong } from './scripted.ts';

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

/** Nextra makes slugs of `[#My Id]`, of the `items` of `Tabs`, and of a `summary`. */
const SLUGGED = /\[#[^\]\n]*[^\]\na-z\d_-][^\]\n]*\]|\bitems=\{\[[^\]]*\]|<summary>[\s\S]*?<\/summary>/g;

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
    const main = config.first('i18n').at('defaultLocale').text ?? locales[0];
    const app = appFolder(site);
    const endings = ['.mdx', '.md', '.tsx', '.jsx', '.js', '.ts'].flatMap((ending) => [
      ending,
      `/page${ending}`,
      `/index${ending}`,
    ]);
    const { urls, link } = nextUrls(site, [
      ...(site.kind(content) ? [{ ...own, folder: content }] : []),
      ...locales.map((locale) => ({ ...own, folder: `${content}/${locale}`, locale })),
      app,
    ]);
    const middleware = middlewareOf(site);
    const hasOwnMiddleware = middleware !== undefined && !site.text(middleware).includes('nextra/locales');
    const plugins = pluginsIn(...config.find('remarkPlugins'), ...config.find('rehypePlugins'));
    return {
      syntax: {
        dialect: 'mdx',
        extensions: ['bracket-ids', 'callouts', config.first('latex').exists && 'math'],
        linkTags: Object.fromEntries(['Link', 'Card', 'Cards.Card'].map((name) => [name, { argument: 'href' }])),
      },
      ...urls,
      assets: ['public'],
      lookups: [
        {
          by: 'file',
          for: ['inline', 'definition'],
          when: ({ kind, path }) => kind === 'image' && !path.startsWith('/'),
        },
        { ...link, drops: /\.mdx?$/ },
        { by: 'url', when: isRawHtml },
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
      idGaps: [
        {
          reason: 'Nextra may make it from a tab, a summary or a written id',
          when: (fragment, { text }) =>
            Array.from(text.matchAll(SLUGGED), ([source]) => githubSlug(source)).some((slugs) =>
              slugs.includes(fragment.replace(/-\d+$/, '')),
            ),
        },
      ],
      suppliedIds: /^(?:user-content-fn|footnote-label$)/,
      components: {
        folders: [underSrc(site, 'components'), `${app.folder}/_components`],
        aliases: { '@/': site.kind('src') ? 'src' : '.', '@components/': underSrc(site, 'components') },
        plain:
          /^(?:Callout|Cards?(?:\.Card)?|Tabs?(?:\.Tab)?|Steps|FileTree.*|Bleed|Banner|Button|Table.*|T[dhr]|Image|ImageZoom|Link|Code|Pre|Mermaid|Playground|Search)$/,
      },
      authoring: {
        translations: {
          folders: [...new Set([main, ...locales])].map((name) => `${content}/${name}`),
          isLanguage: isLocale,
        },
        extension: '.mdx',
        key: appKey,
        link: () => ({ path: '/page' }),
        redirect: nextRedirect,
      },
      rewriter: hasOwnMiddleware ? 'the middleware' : rewriterAmong(plugins, site),
    };
  },
});
