import {
  defineHost,
  folderOf,
  globsIn,
  matchesGlobs,
  type NavigationEntry,
  plainFolder,
  type Setting,
  type SiteFiles,
  type SiteSource,
  type Slugs,
  withoutIndex,
} from '../kit/index.ts';

const slug = (title: string) =>
  title
    .trim()
    .toLowerCase()
    .replaceAll("'", '’')
    .replace(/[\s.]+/g, '-')
    .replace(/[^\p{L}\p{M}\p{N}/&_’+@-]/gu, '')
    .replace(/-+/g, '-')
    .replace(/^-|-$/g, '');

const IDS: Slugs = { slug, repeatSeparator: '-', firstRepeat: 2, key: slug };

/** An entry with a space, as `GET /pets`, is an endpoint. */
const entriesIn = (settings: Setting): NavigationEntry[] =>
  settings
    .all()
    .filter(({ key, parent, text }) => (parent?.key === 'pages' || key === 'root') && text && !text.includes(' '))
    .map((at) => ({ at, syntax: 'nav' }));

const NO_PAGES = ['README.md', 'LICENSE.md', 'CHANGELOG.md', 'CONTRIBUTING.md'];

/** Other tools write a `docs.json` too. One that cannot be parsed is Mintlify's if MDX pages lie beside it. */
function isOwnConfig(site: SiteSource, marker: string): boolean {
  const config = site.settings(marker);
  if (site.isUnreadable) return site.list('.').some((name) => name.endsWith('.mdx'));
  const hasPages = ['pages', 'groups', 'tabs', '$ref'].some((key) => config.at('navigation').first(key).exists);
  return hasPages || config.at('$schema').text?.includes('mintlify') === true;
}

export default defineHost({
  name: 'mintlify',
  markers: ['docs.json', 'mint.json'],
  describe(site) {
    const { marker = 'docs.json' } = site;
    if (site.marker && !isOwnConfig(site, marker)) return undefined;
    const configsIn = (files: SiteFiles) => {
      const configs = new Set([marker]);
      for (const path of configs)
        for (const { text } of files.settings(path).find('$ref'))
          if (text && !text.includes('..')) configs.add(plainFolder(`${folderOf(path)}/${text}`));
      return [...configs];
    };
    const all = configsIn(site).map((path) => site.settings(path));
    const apis = all.flatMap((each) => [...each.find('openapi'), ...each.find('asyncapi')]);
    const apiFolders = apis.map((each) => `/${each.at('directory').text ?? 'api-reference'}/`.replace('//', '/'));
    return {
      syntax: {
        dialect: 'mdx',
        ids: IDS,
        extensions: ['math'],
        linkTags: Object.fromEntries(['Card', 'Tile', 'Tooltip'].map((name) => [name, { argument: 'href' }])),
      },
      pages: [
        {
          folder: '.',
          url: '/',
          route: ({ stem }) =>
            stem.startsWith('snippets/') ? [] : [stem, withoutIndex(stem, ['index']), `${stem}.md`],
          excludes: matchesGlobs([...NO_PAGES, ...globsIn(site.text('.mintignore'))]),
        },
      ],
      exactUrls: true,
      lookups: [
        { by: 'url' },
        { by: 'url', from: 'top', when: /^[^./]/ },
        { by: 'url', from: 'top', for: ['nav'], drops: /\.mdx?$/ },
      ],
      redirects: () =>
        all
          .flatMap((each) => each.find('source'))
          .flatMap(({ text, parent }) =>
            text && parent?.at('destination').text ? { from: text, to: parent.at('destination').text } : [],
          ),
      navigation: (files) =>
        configsIn(files).map((path) => ({
          path,
          wholePages: true,
          entries: entriesIn,
          entryFor: ({ link }, { key }) => (key === 'root' ? undefined : link),
        })),
      gaps: [
        {
          reason: 'Mintlify makes it',
          urls: /^\/(?:|llms[\w-]*\.txt|sitemap\.xml|robots\.txt|mcp|skill\.md|.*\/rss\.xml)$/,
        },
        {
          reason: 'it may be made from an API description',
          when: ({ url }) => apiFolders.some((folder) => url.includes(folder)),
        },
        // The URL of a group or tab leads on to its first page.
        {
          reason: 'Mintlify sends a folder on to its first page',
          when: ({ path, files }) => files.kind(path) === 'folder',
        },
      ],
      idGaps: [
        {
          reason: 'the page is made from an API description',
          when: (_, page) => ['openapi', 'openapi-schema', 'asyncapi'].some((key) => page.setting(key).exists),
        },
      ],
      authoring: {
        needsTitle: true,
        extension: '.mdx',
        link: () => ({ path: '/page' }),
        redirect({ from, to, files }) {
          const value = { source: from.url, destination: to.url };
          const apart = files.settings(marker).at('redirects', '$ref').text;
          return apart ? { file: apart, at: [], value } : { file: marker, at: ['redirects'], value };
        },
      },
      components: {
        titled: /^(?:Accordion|Tab|Step|Update|ParamField|ResponseField|Heading|View)$/,
        plain:
          /^(?:Note|Tip|Info|Warning|Check|Danger|Callout|Cards?|CardGroup|Columns?|CodeGroup|CodeBlock|Frame|Tabs|Steps|AccordionGroup|Expandable|Tooltip|Badge|Panel|Tile|Tree.*|Color.*|Re(?:quest|sponse)Example|Latex|Prompt|Visibility|Banner|Mermaid)$/,
      },
    };
  },
});
