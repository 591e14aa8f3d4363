import { defineHost, type NavigationEntry, type Page, type Setting, type Slugs } from '../kit/index.ts';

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

/** The name that a page has under `rewrites`, whose patterns hold `:name` and `:name*`. */
function rewritten(name: string, rewrites: Setting): string {
  for (const { key, text } of rewrites.children) {
    const source = key.replace(/:(\w+)(\*|\+|\(\.[*+]\))?|[^\w/]/g, (all, part, many) =>
      part ? `(?<${part}>${many ? '.*' : '[^/]+'})` : `\\${all}`,
    );
    const match = text === undefined ? null : new RegExp(`^${source}$`).exec(name);
    if (match && text) return text.replace(/:(\w+)[*+]?/g, (_, part) => match.groups?.[part] ?? '');
  }
  return name;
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
  markers: [
    ...['config', 'config/index'].flatMap((name) =>
      ['mts', 'ts', 'mjs', 'js'].map((ending) => `.vitepress/${name}.${ending}`),
    ),
    '.vitepress',
  ],
  describe(site) {
    const scripts = ['.vitepress', '.vitepress/config', '.vitepress/configs']
      .flatMap((folder) => site.list(folder).map((name) => `${folder}/${name}`))
      .filter((path) => /config.*\.m?[jt]s$|\/(?:shared|sidebar|nav)\w*\.m?[jt]s$/.test(path));
    const configs = scripts.map((path) => site.settings(path));
    const text = scripts.map((path) => site.text(path)).join('\n');
    const get = (key: string) =>
      configs.flatMap((each) => each.children.map((root) => root.at(key))).find(({ exists }) => exists);
    const src = get('srcDir')?.text ?? '.';
    const rewrites = get('rewrites');
    function route({ name }: Page): string[] {
      const names = rewrites?.isComputed
        ? [name, name.replace(/^[^/]*\//, '')]
        : [rewrites ? rewritten(name, rewrites) : name];
      const stems = names.map((each) => each.replace(/\.md$/, '').replace(/\[\w+\]/g, '*'));
      return stems.flatMap((stem) => [stem.replace(/(?<=^|\/)index$/, ''), stem]);
    }
    return {
      syntax: {
        dialect: 'gfm',
        templates: 'vue',
        ids: /\bslugify\b/.test(text) ? 'loose' : VUE_IDS,
        extensions: [
          'comment-includes',
          'colon-fences',
          'toc-marker',
          'attributes',
          'callouts',
          /\bmath|katex/i.test(text) && 'math',
        ],
        linkKeys: ['hero.actions.link', 'features.link', 'prev.link', 'next.link'],
      },
      pages: [{ folder: src, url: '/', route, excludes: (name) => name === 'README.md' && src === '.' }],
      assets: [`${src}/public`],
      address: get('sitemap')?.at('hostname').text,
      base: get('base')?.text,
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
      rewriter: rewrites?.isComputed || /\bmd\.use\(/.test(text) ? 'the script config' : undefined,
    };
  },
});
