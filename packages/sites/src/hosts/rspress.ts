import {
  baseIn,
  defineHost,
  isInNewFolder,
  isRawHtml,
  type Link,
  type Lookup,
  matchesGlobs,
  type NavigationEntry,
  type NavigationFile,
  nameOf,
  type Page,
  plainFolder,
  pluginsIn,
  type Setting,
  scriptNames,
} from '../kit/index.ts';
import { notCopiedOutside, rewriterAmong } from './scripted.ts';

const PAGE = /\.(?:mdx?|[jt]sx?)$/;
/** The router takes a link with any of these endings for one without. */
const PAGE_ENDING = /(?:(?<=^|\/)index)?(?:\.mdx?|\.html)?$/;
const ENDINGS = ['', '.mdx', '.md', '.tsx', '.jsx', '.ts', '.js'];
/** These plugins add no pages. */
const ADDS_NO_PAGES =
  /algolia|sitemap|rss|redirects|llms|twoslash|shiki|font|analytics|mermaid|katex|zoom|file-tree|og$/;

/** An item of `_meta.json` names a file or folder beside it, or has a `link` as those of `_nav.json` do. */
const entriesIn = (list: Setting): NavigationEntry[] =>
  list.all().flatMap((at): NavigationEntry | [] => {
    if (at.key === 'link') return { at, syntax: 'route' };
    return at.text && (at.key === 'name' || at.parent?.isList) ? { at, syntax: 'nav' } : [];
  });

/** Returns each folder of one version and language, with its URL. The default ones are no part of that. */
function editionsOf(config: Setting, root: string) {
  const locales = config.find('locales').flatMap(({ children }) => children.flatMap((each) => each.at('lang').texts));
  const versions = config.at('multiVersion', 'versions').texts;
  const defaults = [config.at('lang').text, config.at('multiVersion', 'default').text];
  const languages = [...new Set(defaults[0] ? locales : [])];
  const editions = (versions.length > 0 ? versions : ['']).flatMap((version) =>
    (languages.length > 0 ? languages : ['']).map((language) => ({
      folder: plainFolder(`${root}/${version}/${language}`),
      url: ['', ...[version, language].filter((name) => name && !defaults.includes(name)), ''].join('/'),
    })),
  );
  /** Returns the URL of a link from the top, which stays in its page's version and language unless it names others. */
  function urlFrom(folder: string, path: string): string {
    const [own, written] = [folder.slice(root.length).split('/'), path.split('/').slice(1)];
    const version = versions.includes(written[0] ?? '') ? written.shift() : undefined;
    const language = languages.includes(written[0] ?? '') ? written.shift() : undefined;
    const start = version
      ? [version, language]
      : [own.find((name) => versions.includes(name)), language ?? own.find((name) => languages.includes(name))];
    return ['', ...start.filter((name) => name && !defaults.includes(name)), ...written].join('/') || '/';
  }
  return { editions, urlFrom };
}

/** Returns the folders that imports may start from. `"@en/*": ["./docs/en/*"]` makes `@en` stand for `docs/en`. */
function aliasesIn(tsconfig: Setting): Record<string, string> {
  const stem = (glob = '') => glob.replace(/\/\*$/, '');
  const paths = tsconfig.at('compilerOptions', 'paths').children;
  return Object.fromEntries(paths.map(({ key, texts }) => [key.replace(/\*$/, ''), plainFolder(stem(texts[0]))]));
}

/** An `<a>` goes through the router in Markdown, but not in MDX. */
const isRouted = (link: Link, from: Page) => !isRawHtml(link) || from.path.endsWith('.md');

export default defineHost({
  name: 'rspress',
  markers: [...scriptNames('rspress.config'), ...scriptNames('rstack.config')],
  describe(site) {
    const { marker = 'rspress.config.ts' } = site;
    const script = site.settings(marker);
    const [call] = script.calls('define.doc');
    if (marker.startsWith('rstack') && !call) return undefined;
    const config = call?.at(0) ?? script.at(0);
    const root = plainFolder(config.at('root').text ?? config.at('root').children.at(-1)?.text ?? 'docs');
    const { editions, urlFrom } = editionsOf(config, root);
    const isExcluded = matchesGlobs(config.at('route', 'exclude').texts);
    const isPart = ({ path }: Page) =>
      /(?:^|\/)_[^_]/.test(path) || isExcluded(path.slice(root.length).replace(/^\//, ''));
    const route = (page: Page) => (isPart(page) ? undefined : page.name.replace(PAGE, '.html'));
    const plugins = pluginsIn(config.at('plugins'));
    const maker = plugins.find(({ name }) => !ADDS_NO_PAGES.test(name));
    const markdownPlugins = pluginsIn(config.at('markdown', 'remarkPlugins'), config.at('markdown', 'rehypePlugins'));
    return {
      syntax: {
        dialect: 'gfm',
        extensions: ['escaped-ids', 'colon-fences', 'fence-titles'],
        linkKeys: ['hero.actions.link', 'features.link'],
      },
      pages: editions.map((edition) => ({
        ...edition,
        files: PAGE,
        route,
        copies: false,
        excludes: (name) => name.startsWith('public/'),
      })),
      assets: [`${root}/public`],
      base: baseIn(config.at('base')) ?? '/',
      addsBase: true,
      exactUrls: true,
      lookups: [
        { by: 'file', when: ({ kind, path }) => kind === 'image' && !path.startsWith('/') },
        {
          by: 'file',
          for: ['inline', 'definition'],
          when: /^(?!\/).*\.mdx?$/,
          refuses: (page) => (isPart(page) ? 'the build makes no page of it' : undefined),
        },
        ...editions.map(
          ({ folder }): Lookup => ({
            by: 'url',
            for: ['inline', 'definition', 'html', 'route', 'site-url'],
            when: (link, from) => isRouted(link, from) && from.path.startsWith(folder === '.' ? '' : `${folder}/`),
            writes: (path) => (path.startsWith('/') ? urlFrom(folder, path) : `./${path}`).replace(PAGE_ENDING, ''),
          }),
        ),
        { by: 'url', when: (link) => isRawHtml(link) || /\.(?!mdx?$)\w+$/.test(link.path) },
        notCopiedOutside(`${root}/public`),
        { by: 'file', for: ['nav'], endings: ENDINGS, folders: true },
      ],
      navigation: (files) =>
        files
          .under(root)
          .filter((path) => /^_(?:meta|nav)\.json$/.test(nameOf(path)))
          .map((path): NavigationFile => ({ path, entries: entriesIn, ownFolder: nameOf(path) === '_meta.json' })),
      gaps: [
        { reason: 'Rspress or a plugin writes it', urls: /\/(?:llms(?:-full)?\.txt|sitemap\.xml|rss\/.+\.xml)$/ },
        maker && { reason: 'a plugin may add such pages', when: (miss) => isInNewFolder(miss) && !miss.inOwnSection },
      ],
      suppliedIds: /^user-content-fn/,
      components: {
        folders: ['theme', 'components'],
        aliases: aliasesIn(site.settings('tsconfig.json')),
        plain: /^(?:Badge|Callout|Link|Tabs?|Steps|PackageManagerTabs|SourceCode)$/,
      },
      rewriter: rewriterAmong(markdownPlugins, site),
    };
  },
});
