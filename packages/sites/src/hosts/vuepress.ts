import { defineHost, type NavigationEntry, type Page, type Setting } from '../kit/index.ts';
import { isInSidebar, VUE_IDS } from './vitepress.ts';

function route(page: Page): string[] {
  const own = /(?:^|\/)(?:readme|index)$/i.test(page.stem) ? page.stem.replace(/[^/]*$/, '') : `${page.stem}.html`;
  const permalink = page.setting('permalink').text?.replace(/:\w+/g, '*');
  return [...(permalink ? [permalink] : []), own, page.stem];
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
    if (holders.some((each) => each.at('()').exists || each.at('prefix').isComputed || each.key.startsWith('[')))
      return [];
    const parts = holders
      .toReversed()
      .flatMap((each) => [
        /^\//.test(each.key) ? each.key : '',
        each === at.parent ? '' : (each.at('prefix').text ?? ''),
      ]);
    const prefix = at.text.startsWith('/')
      ? ''
      : parts
          .slice(
            Math.max(
              0,
              parts.findLastIndex((each) => each.startsWith('/')),
            ),
          )
          .map((each) => each.replace(/(?<=[^/])$/, '/'))
          .join('');
    return { at, syntax: 'nav', prefix };
  });

export default defineHost({
  name: 'vuepress',
  markers: [...['ts', 'js', 'mjs', 'mts'].map((ending) => `.vuepress/config.${ending}`), '.vuepress'],
  describe(site) {
    const marker = site.marker?.includes('/') ? site.marker : '.vuepress/config.js';
    const [config, text] = [site.settings(marker), site.text(marker)];
    return {
      syntax: {
        dialect: 'gfm',
        templates: 'vue',
        ids: /\bslugify\b/.test(text) ? 'loose' : VUE_IDS,
        extensions: ['colon-fences', 'toc-marker', 'attributes', 'callouts', /math|katex/i.test(text) && 'math'],
        linkKeys: ['actionLink', 'actions.link'],
        linkTags: { RouterLink: { argument: 'to' }, RouteLink: { argument: 'to' } },
      },
      pages: [{ folder: '.', url: '/', route }],
      assets: ['.vuepress/public'],
      address: config.first('hostname').text,
      base: config.at(0, 'base').text,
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
