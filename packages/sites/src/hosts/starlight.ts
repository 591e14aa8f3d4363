import {
  bracketsAsWildcards,
  defineHost,
  dependenciesOf,
  githubSlug,
  isInNewFolder,
  isLocale,
  type NavigationEntry,
  type Page,
  type PageFolder,
  pluginsIn,
  type Setting,
  scriptNames,
  withoutIndex,
} from '../kit/index.ts';

const DOCS = 'src/content/docs';

const ADDS_NO_PAGES = /valid|image|zoom|theme|llms|search|scroll|sidebar/i;

const slugOf = (page: Page) =>
  page.setting('slug').text ??
  withoutIndex(
    page.stem
      .split('/')
      .map((name) => githubSlug(name))
      .join('/'),
    ['index'],
  ).replace(/\/$/, '');
const isPart = ({ name }: Page) => /(?:^|\/)_[^/]*$/.test(name);
const astroRoute = ({ stem }: Page) =>
  stem.startsWith('[...') ? [] : bracketsAsWildcards(withoutIndex(stem, ['index']));

const entriesIn = (config: Setting): NavigationEntry[] =>
  config
    .first('sidebar')
    .all()
    .flatMap((at) => {
      const isItem = at.parent?.isList && /^(?:items|sidebar)$/.test(at.parent.key);
      const isEntry =
        at.text &&
        (isItem || at.key === 'slug' || at.key === 'link') &&
        !at.ancestors.some((each) => each.key === 'attrs');
      return isEntry ? { at, syntax: 'nav' } : [];
    });

export default defineHost({
  name: 'starlight',
  markers: scriptNames('astro.config'),
  describe(site) {
    const { marker } = site;
    const config = site.settings(marker ?? 'astro.config.mjs');
    const modules = site.isUnreadable ? [...dependenciesOf(site).keys()] : config.imports;
    const markdownPlugins = pluginsIn(...config.find('remarkPlugins'), ...config.find('rehypePlugins')).map(
      ({ name }) => name,
    );
    const uses = (pattern: RegExp) => [...modules, ...markdownPlugins].some((name) => pattern.test(name));
    if (marker && !modules.includes('@astrojs/starlight')) return undefined;
    const declared = config.first('locales');
    const locales = declared.isComputed ? site.list(DOCS).filter(isLocale) : declared.children.map(({ key }) => key);
    const main = config.first('defaultLocale').text ?? (declared.isComputed && locales.includes('en') ? 'en' : 'root');
    const original = site.kind(`${DOCS}/${main}`) ? `${DOCS}/${main}` : DOCS;
    const folder = (locale: string): PageFolder => ({
      folder: locale ? `${DOCS}/${locale}` : DOCS,
      url: `/${locale}`,
      files: /\.(?:mdx?|markdown|mdoc)$/,
      copies: false,
      route: (page) => (isPart(page) ? [] : `${slugOf(page).replace(new RegExp(`^${locale}(?:/|$)`), '')}/`),
      fallback: locale && locale !== main ? original : undefined,
    });
    const addsPages = pluginsIn(config.first('plugins')).some(({ name }) => !ADDS_NO_PAGES.test(name));
    return {
      syntax: {
        dialect: 'gfm',
        extensions: ['colon-fences', uses(/remark-math|katex/) && 'math', uses(/heading-?id/i) && 'heading-ids'],
        linkTags: { LinkCard: { argument: 'href' }, LinkButton: { argument: 'href' } },
        linkKeys: ['hero.actions.link', 'prev.link', 'next.link'],
      },
      pages: [
        folder(''),
        ...locales.filter((name) => name !== 'root').map(folder),
        { folder: 'src/pages', url: '/', files: /\.(?:mdx?|astro|html|[jt]s)$/, copies: false, route: astroRoute },
        { folder: 'src' },
      ],
      assets: ['public'],
      address: config.at(0, 'site').text,
      base: config.at(0, 'base').text,
      trailingSlash: 'either',
      lookups: [
        { by: 'file', for: ['import', 'inline', 'definition'], prefix: '/src/', from: ['src'] },
        {
          by: 'file',
          for: ['inline', 'definition'],
          when: ({ kind, path }) => (kind === 'image' || /\.mdx?$/.test(path)) && !path.startsWith('/'),
        },
        { by: 'url' },
        { by: 'url', for: ['nav'], from: 'top' },
      ],
      redirects: () =>
        config.first('redirects').children.map((each) => ({
          from: each.key.replace(/\[\.\.\.\w+\]/g, '*').replace(/\[(\w+)\]/g, ':$1'),
          to: (each.text ?? each.at('destination').text)
            ?.replace(/\[\.\.\.\w+\]/g, ':splat')
            .replace(/\[(\w+)\]/g, ':$1'),
        })),
      navigation: () =>
        marker
          ? [
              {
                path: marker,
                entries: (settings) =>
                  entriesIn(settings).map((entry) => ({
                    ...entry,
                    prefix: original === DOCS ? undefined : `${main}/`,
                  })),
                entryFor: ({ link, title }, { key }) => (key === 'link' ? { label: title, link } : link),
              },
            ]
          : [],
      gaps: [
        { reason: 'Astro makes it', urls: /^\/(?:404|sitemap[\w-]*\.xml|llms[\w-]*\.txt)$|\/rss\.xml$/ },
        modules.includes('starlight-blog') && { reason: 'the blog plugin makes it', urls: /\/blog\/?$/ },
        { reason: 'the bundler has aliases', when: ({ link }) => /^[@~]/.test(link.path) },
        (addsPages || config.first('redirects').isComputed) && {
          reason: 'a plugin or redirect may add it',
          when: (miss) => miss.link.kind === 'link' && isInNewFolder(miss),
        },
      ],
      suppliedIds: /^(?:_top$|user-content-fn|footnote-label$|starlight__|tab-panel-)/,
      components: {
        folders: ['src/components'],
        aliases: { '~/': 'src', '@/': 'src' },
        plain:
          /^(?:Aside|Badge|Card|CardGrid|Code|FileTree|Icon|LinkButton|LinkCard|Steps|TabItem|Tabs|Image|Picture|Fragment)$/,
      },
      authoring: {
        needsTitle: true,
        inherited: ['draft'],
        link: () => ({ path: `${(config.at(0, 'base').text ?? '').replace(/^\/?/, '/').replace(/\/$/, '')}/page/` }),
        redirect: ({ from, to }) => `Add '${from.url}': '${to.url}' to "redirects" in ${marker ?? 'astro.config.mjs'}.`,
      },
      rewriter: markdownPlugins.length > 0 ? 'a Markdown plugin' : undefined,
    };
  },
});
