import {
  baseIn,
  bracketsAsWildcards,
  defineHost,
  type NavigationEntry,
  type Page,
  type Setting,
  type Slugs,
  scriptNames,
  urlRewriter,
  withoutIndex,
} from '../kit/index.ts';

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

/** The bar at the top gets no new pages. */
export const isInSidebar = ({ keys }: Setting): boolean => keys.includes('sidebar');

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
    function route({ name }: Page): string[] {
      const rewritten = rules.flatMap((rule) => rule(name) ?? [])[0] ?? name;
      // A function most often drops the folder of the main language.
      const names = rewrites?.isComputed ? [name, name.replace(/^[^/]*\//, '')] : [rewritten];
      const stems = names.map((each) => bracketsAsWildcards(each.replace(/\.md$/, '')));
      return stems.flatMap((stem) => [withoutIndex(stem, ['index']), stem]);
    }
    return {
      syntax: {
        ...syntax,
        extensions: ['comment-includes', ...syntax.extensions],
        linkKeys: ['hero.actions.link', 'features.link', 'prev.link', 'next.link'],
      },
      pages: [{ folder: src, url: '/', route, excludes: (name) => name === 'README.md' && src === '.' }],
      assets: [`${src}/public`],
      address: get('sitemap')?.at('hostname').text,
      base: baseIn(get('base')),
      addsBase: true,
      trailingSlash: 'exact',
      lookups: [
        { by: 'file', for: ['include'], prefix: '@/', from: 'top' },
        { by: 'file', for: ['include'], prefix: '@', from: 'top', when: /^@[^/]/ },
        { by: 'file', for: ['include'] },
        { by: 'file', when: /^(?!\/).*\.(?!html$)\w+$/ },
        { by: 'url', drops: /\.md$/ },
        { by: 'url', for: ['nav'], from: 'top', drops: /\.md$/ },
      ],
      navigation: () =>
        scripts.map((path) => ({
          path,
          entries: entriesIn,
          entryFor: ({ link, title }, beside) => (isInSidebar(beside) ? { text: title, link } : undefined),
        })),
      gaps: [
        { reason: 'the bundler has aliases', when: ({ link }) => /^[@~]/.test(link.path) && link.kind !== 'include' },
      ],
      suppliedIds: /^(?:fn(?:ref)?\d+|VPContent|app)$/,
      layouts: ['.vitepress/theme'],
      components: {
        folders: ['.vitepress/theme', '.vitepress/components', 'components', `${src}/components`],
        aliases: { '@theme/': '.vitepress/theme' },
        plain: /^(?:Badge|ClientOnly|VP(?:Button|Image|Link|Team\w*|Sponsors|Badge))$/,
      },
      rewriter:
        rewrites?.isComputed || configs.some((each) => each.calls('md.use').length > 0)
          ? 'the script config'
          : undefined,
    };
  },
});
