import {
  baseIn,
  defineHost,
  fillPermalink,
  type NavigationEntry,
  type Page,
  type Setting,
  scriptNames,
  withoutIndex,
} from '../kit/index.ts';
import { isInSidebar, vueSyntax } from './vitepress.ts';

function route(page: Page): string[] {
  const folder = withoutIndex(page.stem, ['index', 'README']);
  const permalinks = page.setting('permalink').texts.map((pattern) => fillPermalink(pattern, {}));
  return [...permalinks, folder === page.stem ? `${page.stem}.html` : folder, page.stem];
}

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
    return {
      syntax: {
        ...vueSyntax([config]),
        linkKeys: ['actionLink', 'actions.link'],
        linkTags: { RouterLink: { argument: 'to' }, RouteLink: { argument: 'to' } },
      },
      pages: [{ folder: '.', url: '/', route }],
      assets: ['.vuepress/public'],
      address: config.first('hostname').text,
      base: baseIn(config.at(0, 'base')),
      addsBase: true,
      lookups: [
        { by: 'file', when: /\.(?!html$)\w+$/ },
        { by: 'url', drops: /\.md$/ },
        { by: 'url', for: ['nav'], from: 'top', drops: /\.md$/ },
      ],
      navigation: () => [
        { path: marker, entries: entriesIn, entryFor: ({ link }, beside) => (isInSidebar(beside) ? link : undefined) },
      ],
      gaps: [{ reason: 'the bundler has aliases', when: ({ link }) => /^[@~]/.test(link.path) }],
      suppliedIds: /^(?:fn(?:ref)?\d+|footnote\d+|app)$/,
      components: {
        folders: ['.vuepress/components', '.vuepress/theme'],
        plain: /^(?:Badge|ClientOnly|Route(?:r)?Link|Code(?:Group|GroupItem|Block)|OutboundLink)$/,
      },
      rewriter: 'the script config',
    };
  },
});
