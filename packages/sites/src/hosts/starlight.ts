import {
  baseIn,
  bracketsAsWildcards,
  defineHost,
  dependenciesOf,
  escapeRegExp,
  githubSlug,
  isInNewFolder,
  isLocale,
  type NavigationEntry,
  type Page,
  type PageFolder,
  plainFolder,
  pluginsIn,
  type Setting,
  type Slugs,
  scriptNames,
  withoutIndex,
} from '../kit/index.ts';
import { majorVersionOf, notCopiedOutside, refusesDraft, rewriterAmong, withoutSlash } from './scripted.ts';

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
  stem.startsWith('[...') ? [] : [bracketsAsWildcards(withoutIndex(stem, ['index']))];

/** These plugins turn the relative path of a source file into its page's URL. */
const LINKS_SOURCES = /relative-markdown-links|relative-md-links/;
const PLUGIN_LISTS = ['remarkPlugins', 'rehypePlugins', 'mdastPlugins', 'hastPlugins'];
const MARKDOWN = ['inline', 'definition'] as const;

/** SmartyPants makes a dash of `--`, which a slug drops, but not in code. */
function withoutSmartDashes(title: string, source: string): string {
  if (!title.includes('--')) return title;
  const code = Array.from(source.matchAll(/(`+)(.+?)\1/g), ([, , text = '']) => `${escapeRegExp(text.trim())}|`);
  return title.replace(new RegExp(`${code.join('')}(-+)`, 'g'), (all, dashes) => (dashes === '--' ? '' : all));
}

/** Before version 6, Astro cuts a hyphen from the end of a slug. If that is not known, either id will do. */
function idsOf(hasSmartDashes: boolean, cutsHyphen: boolean | undefined): Slugs {
  const whole = (title: string, source: string) =>
    githubSlug(hasSmartDashes ? withoutSmartDashes(title, source) : title);
  const cut = (title: string, source: string) => whole(title, source).replace(/-$/, '');
  return {
    slug: cutsHyphen ? cut : whole,
    aliases: cutsHyphen === undefined ? (title, source) => [cut(title, source)] : undefined,
    repeatSeparator: '-',
  };
}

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
    const markdownPlugins = pluginsIn(...PLUGIN_LISTS.flatMap((key) => config.find(key)));
    const names = [...modules, ...markdownPlugins.map(({ name }) => name)];
    const uses = (pattern: RegExp) => names.some((name) => pattern.test(name));
    if (marker && !modules.includes('@astrojs/starlight')) return undefined;
    const declared = config.first('locales');
    const locales = declared.isComputed ? site.list(DOCS).filter(isLocale) : declared.children.map(({ key }) => key);
    const main = config.first('defaultLocale').text ?? (declared.isComputed && locales.includes('en') ? 'en' : 'root');
    const original = site.kind(`${DOCS}/${main}`) ? `${DOCS}/${main}` : DOCS;
    const format = config.at(0, 'build', 'format');
    const writesFiles = format.text === 'file' || format.text === 'preserve';
    const ended = (url: string) => (writesFiles ? withoutSlash(url) : `${url.replace(/\/$/, '')}/`);
    const mayDropSlash = format.isComputed || config.at(0, 'trailingSlash').possibleTexts.includes('never');
    const version = majorVersionOf(site, 'astro');
    const keepsHyphen = config.first('headingIdCompat').value === true || uses(/^rehype-slug$/);
    const base = config.at(0, 'base');
    const folder = (locale: string): PageFolder => ({
      folder: locale ? `${DOCS}/${locale}` : DOCS,
      url: `/${locale}`,
      files: /\.(?:mdx?|markdown|mdoc)$/,
      copies: false,
      route: (page) => (isPart(page) ? [] : ended(slugOf(page).replace(new RegExp(`^${locale}(?:/|$)`), ''))),
      fallback: locale && locale !== main ? original : undefined,
    });
    const pluginRoutes = ['base', 'route', 'prefix']
      .flatMap((key) =>
        [config.first('integrations'), site.settings('src/content.config.ts')].flatMap((each) => each.find(key)),
      )
      .flatMap(({ text }) => (text && /\w/.test(text) && !site.kind(`${DOCS}/${text}`) ? plainFolder(`/${text}`) : []));
    const linksSources = uses(LINKS_SOURCES);
    const isTranslation = ({ path }: Page) =>
      locales.some((name) => name !== main && path.startsWith(`${DOCS}/${name}/`));
    const addsPages = pluginsIn(config.first('plugins')).some(({ name }) => !ADDS_NO_PAGES.test(name));
    return {
      syntax: {
        dialect: 'gfm',
        ids: idsOf(
          config.first('smartypants').value !== false,
          keepsHyphen ? false : version === undefined ? undefined : version < 6,
        ),
        extensions: [
          'colon-fences',
          'fence-titles',
          uses(/remark-math|katex/) && 'math',
          uses(/heading-?id/i) && 'heading-ids',
        ],
        linkTags: { LinkCard: { argument: 'href' }, LinkButton: { argument: 'href' } },
        linkKeys: ['hero.actions.link', 'prev.link', 'next.link'],
      },
      pages: [
        folder(''),
        ...locales.filter((name) => name !== 'root').map(folder),
        {
          folder: 'src/pages',
          url: '/',
          files: /\.(?:mdx?|astro|html|[jt]s)$/,
          copies: false,
          route: (page) => astroRoute(page).map(ended),
        },
        { folder: 'src' },
      ],
      assets: ['public'],
      address: config.at(0, 'site').text,
      base: base.exists ? baseIn(base) : '/',
      exactUrls: !format.isComputed,
      // A server that drops the slash changes what a relative link starts from.
      trailingSlash: writesFiles ? 'exact' : mayDropSlash ? 'either' : undefined,
      lookups: [
        { by: 'file', for: ['import', ...MARKDOWN], prefix: '/src/', from: ['src'] },
        {
          by: 'file',
          for: MARKDOWN,
          when: ({ kind, path }) =>
            !path.startsWith('/') && (kind === 'image' || (linksSources && /\.mdx?$/.test(path))),
        },
        // The original stands in for a translation that is a draft.
        {
          by: 'url',
          refuses: (target, link, from) => (isTranslation(target) ? undefined : refusesDraft(target, link, from)),
        },
        notCopiedOutside('public'),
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
        {
          reason: 'a plugin is set to make pages there',
          when: ({ url }) => pluginRoutes.some((route) => `${url}/`.includes(`${route}/`)),
        },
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
        showsTitle: true,
        inherited: ['draft'],
        link: () => ({ path: `${(base.text ?? '').replace(/^\/?/, '/').replace(/\/$/, '')}/${ended('page')}` }),
        redirect: ({ from, to }) => `Add '${from.url}': '${to.url}' to "redirects" in ${marker ?? 'astro.config.mjs'}.`,
      },
      rewriter: config.at(0, 'markdown').isComputed
        ? 'the script config'
        : rewriterAmong(
            markdownPlugins.filter(({ name }) => !LINKS_SOURCES.test(name)),
            site,
          ),
    };
  },
});
