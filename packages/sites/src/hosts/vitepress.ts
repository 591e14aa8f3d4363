import {
  baseIn,
  bracketsAsWildcards,
  defineHost,
  folderOf,
  isRawHtml,
  matchesGlobs,
  type NavigationEntry,
  nameOf,
  type Page,
  pluginsIn,
  type Setting,
  type Slugs,
  scriptNames,
  urlRewriter,
  withoutIndex,
} from '../kit/index.ts';
import { notCopiedOutside, rewriterAmong } from './scripted.ts';

const slug = (title: string) =>
  title
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/[\s!-/:-@[-`{-~“”‘’]+/g, '-')
    .replace(/^-|-$/g, '')
    .replace(/^\d/, '_$&')
    .toLowerCase();

/** VuePress makes the same. */
export const VUE_IDS: Slugs = {
  slug: (title, source) => slug(source.includes('`') ? title : title.replace(/(?<!\w):[a-z\d_+-]+:/g, '')),
  // Only a name in the table of emoji is dropped.
  aliases: (title) => [slug(title), slug(title.replace(/:[a-z\d_+-]+:/g, ''))],
  repeatSeparator: '-',
};

/** Returns the syntax that VitePress and VuePress add, and their ids, as far as the site's scripts change them. */
export function vueSyntax(configs: readonly Setting[]) {
  const names = configs.flatMap((config) => [...config.imports, ...config.all().map(({ key }) => key)]);
  const hasMath = names.some((name) => /\bmath|katex/i.test(name));
  return {
    dialect: 'gfm',
    templates: 'vue',
    ids: names.includes('slugify') ? 'own' : VUE_IDS,
    extensions: ['colon-fences', 'toc-marker', 'attributes', 'callouts', hasMath && 'math'],
  } as const;
}

const entriesIn = (config: Setting): NavigationEntry[] =>
  config.find('link').flatMap((at) => {
    const holders = at.ancestors.slice(0, at.ancestors.findIndex(({ key }) => key === 'nav' || key === 'sidebar') + 1);
    const base = holders.map((each) => each.at('base')).find(({ exists }) => exists);
    return holders.length > 0 && !base?.isComputed ? { at, syntax: 'nav', prefix: base?.text } : [];
  });

/** Returns the folder of the pages, and in it that of each other key of `locales`, such as `de` or `/de/`. */
export const localeFolders = (top: string, locales: Setting | undefined): string[] => [
  top,
  ...(locales?.children ?? []).flatMap(({ key }) => (key === 'root' || key === '/' ? [] : `${top}/${key}`)),
];

/** The bar at the top gets no new pages. */
export const isInSidebar = ({ keys }: Setting): boolean => keys.includes('sidebar');

/** A name such as `a.pdf` is a file's, but not `a.html` or `v1.2`. */
const FILE_ENDING = /\.(?!html$)[a-z]\w{0,5}$/i;

/** Returns the file that a link asks for. The router takes `a/` for `a/index.html` whatever the server would answer. */
function htmlFor(path: string, hasCleanUrls: boolean): string {
  if (path.endsWith('/')) return `${path}index.html`;
  if (nameOf(path) === 'index') return `${path}.html`;
  return hasCleanUrls || path.endsWith('.html') || FILE_ENDING.test(path) ? path : `${path}.html`;
}

export default defineHost({
  name: 'vitepress',
  markers: [...['.vitepress/config', '.vitepress/config/index'].flatMap(scriptNames), '.vitepress'],
  describe(site) {
    const scripts = ['.vitepress', '.vitepress/config', '.vitepress/configs']
      .flatMap((folder) => site.list(folder).map((name) => `${folder}/${name}`))
      .filter((path) => /config.*\.m?[jt]s$|\/(?:shared|sidebar|nav)\w*\.m?[jt]s$/.test(path));
    const configs = scripts.map((path) => site.settings(path));
    const syntax = vueSyntax(configs);
    const get = (key: string) =>
      configs.flatMap((each) => each.children.map((root) => root.at(key))).find(({ exists }) => exists);
    const src = get('srcDir')?.text ?? '.';
    const rewrites = get('rewrites');
    const rules = rewrites?.children.flatMap(({ key, text }) => (text ? urlRewriter(key, text) : [])) ?? [];
    const hasCleanUrls = Boolean(get('cleanUrls')?.value);
    const ending = hasCleanUrls ? '' : '.html';
    function route({ name }: Page): string[] {
      const rewritten = rules.flatMap((rule) => rule(name) ?? [])[0] ?? name;
      // A function most often drops the folder of the main language.
      const names = rewrites?.isComputed ? [name, name.replace(/^[^/]*\//, '')] : [rewritten];
      const stems = names.map((each) => bracketsAsWildcards(each.replace(/\.md$/, '')));
      return stems.map((stem) => (/(?:^|\/)index$/.test(stem) ? withoutIndex(stem, ['index']) : stem + ending));
    }
    const isExcluded = matchesGlobs([...(src === '.' ? ['README.md'] : []), ...(get('srcExclude')?.texts ?? [])], {
      fromTop: true,
    });
    // A config that is put together from others may have settings that are not seen here.
    const isWhole = configs.every((config) =>
      config.children.every((root) => !root.isComputed && !root.at('extends').exists),
    );
    const page = {
      by: 'url',
      drops: /\.md$/,
      addsBase: 'always',
      writes: (path: string) => htmlFor(path, hasCleanUrls || !isWhole),
    } as const;
    const rewriters = scripts.flatMap((path) => {
      const config = site.settings(path);
      const plugins = config.calls('md.use').flatMap((call) => pluginsIn(call.at(0)).slice(0, 1));
      const hasOwnRule = /\blink_open\b|\bnormalizeLink\b/.test(site.text(path));
      return (hasOwnRule ? 'a rule in the config' : rewriterAmong(plugins, site, folderOf(path))) ?? [];
    });
    return {
      syntax: {
        ...syntax,
        extensions: ['comment-includes', 'fence-titles', 'open-front-matter', ...syntax.extensions],
        linkKeys: ['hero.actions.link', 'features.link', 'prev.link', 'next.link'],
      },
      pages: [{ folder: src, url: '/', route, copies: false, excludes: isExcluded }],
      assets: [`${src}/public`],
      address: get('sitemap')?.at('hostname').text,
      base: get('base') || !isWhole ? baseIn(get('base')) : '/',
      exactUrls: true,
      trailingSlash: 'exact',
      lookups: [
        { by: 'file', for: ['include'], prefix: '@/', from: 'top' },
        { by: 'file', for: ['include'], prefix: '@', from: 'top', when: /^@[^/]/ },
        { by: 'file', for: ['include'] },
        // The bundler takes what a page shows from the sources, but not what it links to.
        { by: 'file', when: ({ kind }) => kind !== 'link' },
        { by: 'url', when: ({ kind }) => kind !== 'link', addsBase: true },
        { ...page, when: (link) => link.kind === 'link' && !isRawHtml(link) },
        { by: 'url', when: (link) => link.kind === 'link' && isRawHtml(link) },
        notCopiedOutside('public'),
        { ...page, for: ['nav'], from: 'top' },
      ],
      navigation: () =>
        scripts.map((path) => ({
          path,
          entries: entriesIn,
          entryFor: ({ link, title }, beside) => (isInSidebar(beside) ? { text: title, link } : undefined),
        })),
      gaps: [
        { reason: 'the bundler has aliases', when: ({ link }) => /^[@~]/.test(link.path) && link.kind !== 'include' },
        configs.some(({ imports }) => imports.includes('vitepress-plugin-llms')) && {
          reason: 'the plugin for language models publishes the sources too',
          when: ({ link, path, files }) => isRawHtml(link) && link.path.endsWith('.md') && files.kind(path) === 'file',
        },
      ],
      authoring: { translations: { folders: localeFolders(src, get('locales')) } },
      suppliedIds: /^(?:fn(?:ref)?\d+|VPContent|app)$/,
      layouts: ['.vitepress/theme'],
      components: {
        folders: ['.vitepress/theme', '.vitepress/components', 'components', `${src}/components`],
        aliases: { '@theme/': '.vitepress/theme' },
        plain: /^(?:Badge|ClientOnly|VP(?:Button|Image|Link|Team\w*|Sponsors|Badge))$/,
      },
      rewriter: rewrites?.isComputed ? 'the function in "rewrites"' : rewriters[0],
    };
  },
});
