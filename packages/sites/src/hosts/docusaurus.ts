import {
  baseIn,
  defineHost,
  escapeRegExp,
  folderOf,
  type Gap,
  isRawHtml,
  type Lookup,
  nameOf,
  type Page,
  pluginsIn,
  type Setting,
  type SiteFiles,
  scriptNames,
  splitDate,
  startsAtSiteRoot,
  withoutIndex,
} from '../kit/index.ts';
import { type Content, contentOf, docId, instancesOf } from './docusaurus-content.ts';
import { generatedSlugs, navigationOf } from './docusaurus-navigation.ts';
import { refusesDraft, rewriterAmong, withoutSlash } from './scripted.ts';

const WRITES_DOCS = /openapi|typedoc|remote-content|graphql|api-extractor/;
const ADDS_NO_PAGES =
  /content-(?:docs|blog|pages)|redirects|sass|less|pwa|image|zoom|gtag|google|analytics|matomo|posthog|sitemap|search|tailwind|svgr|polyfill|llms|rsdoctor/;
const MARKDOWN = ['inline', 'definition'] as const;
/** These settings hold code that may change a link or a page's URL. */
const REWRITING = ['numberPrefixParser', 'parseFrontMatter', 'preprocessor'];
const PLUGIN_LISTS = ['remarkPlugins', 'rehypePlugins', 'beforeDefaultRemarkPlugins', 'beforeDefaultRehypePlugins'];
const LISTS =
  /\/(?:category|tags|authors)(?:\/|$)|\/(?:archive|page\/\d+|search|(?:rss|atom|sitemap)\.xml|feed\.json|llms[\w-]*\.txt)$/;

function gapsOf(config: Setting, marker: string, contents: readonly Content[], locales: string[]): (Gap | false)[] {
  const plugins = pluginsIn(...config.find('plugins'), ...config.find('presets')).filter(
    ({ name }) => !name.endsWith('classic'),
  );
  const slugs = (files: SiteFiles) => generatedSlugs(files, marker, contents);
  const redirected = config
    .find('createRedirects')
    .flatMap(({ literals }) => literals.flatMap((text) => /^\/[\w./-]*\w/.exec(text) ?? []))
    .filter((part) => !contents.some(({ url }) => url === `${part}/`));
  const blogs = contents.filter(({ instance }) => instance.kind === 'blog');
  return [
    { reason: 'Docusaurus makes that list', urls: LISTS },
    {
      reason: 'the blog lists its posts there',
      when: ({ url }) => blogs.some((blog) => blog.url === `${url}/`.replace('//', '/')),
    },
    {
      reason: 'a category makes that page',
      when: ({ url, files }) => files.once(slugs).some((slug) => url.endsWith(slug)),
    },
    { reason: 'each locale is built apart', when: ({ url }) => locales.includes(url.split('/')[1] ?? '') },
    { reason: 'the bundler finds it in a package', when: ({ link }) => link.path.startsWith('~') },
    plugins.some(({ name }) => WRITES_DOCS.test(name)) && {
      reason: 'a plugin writes docs',
      // Git keeps no empty folder, so the one that is written to may hold a placeholder.
      when: ({ path, files }) => files.list(folderOf(path)).length <= 1,
    },
    {
      reason: '"createRedirects" may send it on',
      isRedirect: true,
      when: ({ url, link }) => link.path.startsWith('/') && redirected.some((part) => url.includes(part)),
    },
    plugins.some(({ name }) => !ADDS_NO_PAGES.test(name)) && {
      reason: 'a plugin may add it',
      when: ({ link, url, inOwnSection }) =>
        url !== '' && startsAtSiteRoot(link) && !/\.mdx?$/.test(link.path) && !inOwnSection,
    },
  ];
}

/** The sitemap's options may have a key of the same name, so this takes the one beside `baseUrl`. */
const trailingSlashOf = (config: Setting) => (config.first('baseUrl').parent ?? config.at(0)).at('trailingSlash');

/** Returns a URL as `trailingSlash` has it end. Without that setting, it stays as it is. */
function ended(url: string, trailingSlash: unknown): string {
  if (trailingSlash === true) return url.endsWith('/') ? url : `${url}/`;
  return trailingSlash === false ? withoutSlash(url) : url;
}

function lookupsOf(config: Setting, locales: readonly string[]): Lookup<'doc-id'>[] {
  const trailingSlash = trailingSlashOf(config).value;
  const writes = (path: string) => ended(path, trailingSlash);
  const isRouted = (link: Parameters<typeof isRawHtml>[0]) => link.kind === 'link' && !isRawHtml(link);
  const source = { by: 'file', for: MARKDOWN, refuses: refusesDraft } as const;
  const keepsMissingImages = /^(?:ignore|log|warn)$/.test(config.first('onBrokenMarkdownImages').text ?? '');
  const oldEndings = config.find('fromExtensions').flatMap(({ texts }) => texts);
  return [
    { by: 'file', for: [...MARKDOWN, 'import'], prefix: '@site/', from: ['.'] },
    { ...source, when: /^(?!\/).*\.(?!html$)\w+$/ },
    { ...source, when: /^[^.].*\.mdx?$/, from: 'top' },
    { ...source, when: /^[^.].*\.mdx?$/, from: ['.'] },
    { by: 'file', for: ['import'], when: /^\//, from: ['.'] },
    // The base of a translation ends in its locale, and is not added twice.
    ...locales.map((locale) => ({
      by: 'url' as const,
      when: ({ path }: { path: string }, from: Page) =>
        from.path.startsWith(`i18n/${locale}/`) && path.startsWith(`/${locale}/`),
      writes: (path: string) => writes(path.slice(locale.length + 1)),
    })),
    { by: 'url', when: isRouted, writes, refuses: refusesDraft },
    // A static file is bundled, and so gets no slash.
    { by: 'url', for: MARKDOWN, when: /^\/.*\.(?!html$|mdx?$)\w+$/ },
    { by: 'url', for: MARKDOWN, when: ({ kind }) => kind === 'image' && keepsMissingImages },
    { by: 'url', for: ['html'], when: (link) => !isRouted(link) },
    ...oldEndings.map((ending) => ({
      by: 'url' as const,
      when: new RegExp(`\\.${escapeRegExp(ending)}$`),
      drops: /\.\w+$/,
    })),
    { by: 'url', for: ['site-url'], from: 'top', writes },
    { by: 'name', for: ['doc-id'], drops: /^version-[^/]+\//, names: (page) => [docId(page)] },
  ];
}

export default defineHost<'doc-id'>({
  name: 'docusaurus',
  markers: scriptNames('docusaurus.config'),
  describe(site) {
    const { marker = 'docusaurus.config.js' } = site;
    const config = site.settings(marker);
    const trailingSlash = trailingSlashOf(config);
    const contents = instancesOf(config)
      .flatMap((instance) => contentOf(site, instance))
      .map((each) => ({
        ...each,
        route: (page: Page) =>
          [each.route?.(page) ?? []].flat().map((url) => ended(url.replace(/^\//, ''), trailingSlash.value)),
      }));
    const translations = site.list('i18n').flatMap((locale) =>
      contents.map((each) => ({
        ...each,
        folder: `i18n/${locale}/${each.translated}`,
        fallback: each.folder,
        lendsNeighbors: false,
        locale,
      })),
    );
    const hasMath = config.imports.some((name) => /remark-math|katex/.test(name));
    const mayRewrite =
      config.find('presets').some(({ isComputed }) => isComputed) || REWRITING.some((key) => config.first(key).exists);
    return {
      syntax: {
        dialect: /^(?:detect|md)$/.test(config.first('markdown').at('format').text ?? '') ? 'gfm' : 'mdx',
        extensions: ['heading-ids', 'html-comments', 'colon-fences', 'fence-titles', hasMath && 'math'],
        linkTags: { Link: { argument: ['to', 'href'] } },
      },
      pages: [...contents, ...translations.filter(({ folder }) => site.kind(folder)), { folder: 'src' }],
      assets: ['static', ...config.first('staticDirectories').texts],
      address: config.first('baseUrl').parent?.at('url').text,
      base: baseIn(config.first('baseUrl')),
      addsBase: true,
      exactUrls: !trailingSlash.isComputed,
      trailingSlash: trailingSlash.isComputed ? 'either' : trailingSlash.value === false ? 'exact' : undefined,
      lookups: lookupsOf(config, site.list('i18n')),
      redirects: () =>
        config
          .find('redirects')
          .flatMap(({ children }) => children)
          .flatMap((each) => each.at('from').texts.map((from) => ({ from, to: each.at('to').text }))),
      navigation: (files) => navigationOf(files, marker, contents),
      gaps: gapsOf(config, marker, contents, [...config.first('i18n').at('locales').texts, ...site.list('i18n')]),
      suppliedIds: /^(?:user-content-fn|footnote-label$|__docusaurus)/,
      components: {
        folders: ['src/components', 'src/theme'],
        aliases: { '@site/': '.', '@theme/': 'src/theme' },
        plain:
          /^(?:Tabs|TabItem|Admonition|Details|CodeBlock|Link|DocCardList|DocCard|TOCInline|ThemedImage|Image|Head|BrowserOnly|Translate|Mermaid|Redirect|Zoom|ReactPlayer|LiteYouTubeEmbed|Heading)$/,
      },
      authoring: {
        inherited: ['sidebar_position', 'date', 'authors', 'draft', 'unlisted'],
        key({ stem }, date) {
          const post = withoutIndex(stem, ['index']);
          const { year, month, day } = splitDate(nameOf(post));
          return year && `${post === stem ? '' : '../'}${date ?? `${year}-${month}-${day}`}-{{slug}}`;
        },
        redirect: ({ from, to }) =>
          `Add { from: '${from.url}', to: '${to.url}' } to "redirects" of @docusaurus/plugin-client-redirects in ${marker}.`,
      },
      rewriter: mayRewrite
        ? 'the script config'
        : rewriterAmong(pluginsIn(...PLUGIN_LISTS.flatMap((key) => config.find(key))), site),
    };
  },
});
