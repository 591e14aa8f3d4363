import {
  baseIn,
  defineHost,
  fillPermalink,
  isRawHtml,
  matchesGlobs,
  type NavigationEntry,
  type Page,
  type Setting,
  scriptNames,
  withoutIndex,
} from '../kit/index.ts';
import { besideWithin, majorVersionOf, notCopiedOutside } from './scripted.ts';
import { isInSidebar, localeFolders, vueSyntax } from './vitepress.ts';

/** A page's usual URL leads on to its `permalink`. */
function route(page: Page): string[] {
  const folder = withoutIndex(page.stem, ['index', 'README']);
  const permalinks = page.setting('permalink').texts.map((pattern) => fillPermalink(pattern, {}));
  return [...permalinks, folder === page.stem ? `${page.stem}.html` : folder];
}

const MARKDOWN = ['inline', 'definition'] as const;
/** These settings hold code or patterns that may change a link or a page's URL. */
const REWRITING = ['extendsMarkdown', 'extendMarkdown', 'extendsPage', 'permalinkPattern', 'permalink'];

/** Returns the URL that the router makes of a source's path, or of an entry such as `a/README`. */
const routed = (path: string) => path.replace(/(?<=^|\/)README(?:\.md)?$/i, 'index.html').replace(/\.md$/, '.html');

/** An entry is a string in a list, or a `link`. It starts from the `prefix` of its groups, and from its sidebar's key. */
const entriesIn = (config: Setting): NavigationEntry[] =>
  config.all().flatMap((at) => {
    const holders = at.ancestors.slice(
      0,
      at.ancestors.findIndex(({ key }) => /^(?:nav|navbar|sidebar)$/.test(key)) + 1,
    );
    const isTitle = at.key === '1' && at.parent?.parent?.isList;
    if (!at.text || holders.length === 0 || isTitle || !(at.parent?.isList || at.key === 'link' || at.key === 'path'))
      return [];
    if (holders.some((each) => each.callee !== undefined || each.at('prefix').isComputed || each.key.startsWith('[')))
      return [];
    const parts = holders
      .toReversed()
      .flatMap((each) => [
        /^\//.test(each.key) ? each.key : '',
        each === at.parent ? '' : (each.at('prefix').text ?? ''),
      ]);
    const fromTop = parts.findLastIndex((each) => each.startsWith('/'));
    const folders = parts.slice(Math.max(0, fromTop)).map((each) => each.replace(/(?<=[^/])$/, '/'));
    return { at, syntax: 'nav', prefix: at.text.startsWith('/') ? '' : folders.join('') };
  });

export default defineHost({
  name: 'vuepress',
  markers: [...scriptNames('.vuepress/config'), '.vuepress'],
  describe(site) {
    const marker = site.marker?.includes('/') ? site.marker : '.vuepress/config.js';
    const config = site.settings(marker);
    const base = config.at(0, 'base');
    const patterns = [config.first('pagePatterns'), config.first('patterns')].flatMap(({ texts }) => texts);
    const excluded = patterns.flatMap((pattern) => (pattern.startsWith('!') ? pattern.slice(1) : []));
    const excludes = matchesGlobs(excluded, { fromTop: true });
    const refuses = ({ name }: Page) => (excludes(name) ? 'the config leaves it out of the build' : undefined);
    const syntax = vueSyntax([config]);
    return {
      syntax: {
        ...syntax,
        // The router makes `page.md#_1x` of `page.md#1x`.
        ids: syntax.ids === 'own' ? 'own' : { ...syntax.ids, key: (id) => id.replace(/^\d/, '_$&') },
        linkKeys: ['actionLink', 'actions.link'],
        linkTags: { RouterLink: { argument: 'to' }, RouteLink: { argument: 'to' } },
      },
      pages: [{ folder: '.', url: '/', route, copies: false, excludes }],
      assets: ['.vuepress/public'],
      address: config.first('hostname').text,
      base: base.exists ? baseIn(base) : '/',
      // The router of version 1 takes any ending.
      exactUrls: (majorVersionOf(site, 'vuepress') ?? 1) > 1,
      lookups: [
        { by: 'file', when: ({ kind }) => kind !== 'link' },
        { by: 'file', for: MARKDOWN, when: /\.md$/, places: besideWithin, refuses },
        // A relative link to a page starts from the file, even on a page with a permalink.
        {
          by: 'file',
          for: MARKDOWN,
          when: /^(?!\/)(?!(?:.*\/)?README\.html$).*\.html$/,
          drops: /\.html$/,
          endings: ['.md'],
          refuses,
        },
        {
          by: 'url',
          when: (link) => !isRawHtml(link) && link.path.endsWith('.md'),
          addsBase: 'always',
          writes: routed,
        },
        { by: 'url', when: (link) => !isRawHtml(link) && !link.path.endsWith('.md'), addsBase: true },
        { by: 'url', when: isRawHtml },
        notCopiedOutside('.vuepress/public'),
        { by: 'file', for: ['nav'], when: /\.md$/, from: 'top' },
        { by: 'url', for: ['nav'], from: 'top', writes: routed },
      ],
      navigation: () => [
        { path: marker, entries: entriesIn, entryFor: ({ link }, beside) => (isInSidebar(beside) ? link : undefined) },
      ],
      gaps: [{ reason: 'the bundler has aliases', when: ({ link }) => /^[@~]/.test(link.path) }],
      authoring: { translations: { folders: localeFolders('.', config.first('locales')) } },
      suppliedIds: /^(?:fn(?:ref)?\d+|footnote\d+|app)$/,
      components: {
        folders: ['.vuepress/components', '.vuepress/theme'],
        plain: /^(?:Badge|ClientOnly|Route(?:r)?Link|Code(?:Group|GroupItem|Block)|OutboundLink)$/,
      },
      rewriter: REWRITING.some((key) => config.first(key).exists) ? 'the script config' : undefined,
    };
  },
});
