import { defineHost, type NavigationEntry, type Setting, type SiteFiles, type Slugs } from '../kit/index.ts';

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

export default defineHost({
  name: 'mintlify',
  markers: ['docs.json', 'mint.json'],
  describe(site) {
    const { marker = 'docs.json' } = site;
    if (site.marker && !/mintlify|"navigation"\s*:[\s\S]*"(?:pages|groups|tabs|\$ref)"/.test(site.text(marker)))
      return undefined;
    const configsIn = (files: SiteFiles) => {
      const configs = new Set([marker]);
      for (const path of configs)
        for (const { text } of files.settings(path).find('$ref'))
          if (text && !text.includes('..')) configs.add(path.replace(/[^/]*$/, '') + text.replace(/^\.\//, ''));
      return [...configs];
    };
    const all = configsIn(site).map((path) => site.settings(path));
    const ignored =
      site
        .text('.mintignore')
        .match(/^[^#!\s*]+$/gm)
        ?.map((name) => name.replace(/^\/|\/$/g, '')) ?? [];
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
            stem.startsWith('snippets/') ? [] : [stem, stem.replace(/(?:^|\/)index$/, ''), `${stem}.md`],
          excludes: (name) =>
            /(?:^|\/)(?:README|LICENSE|CHANGELOG|CONTRIBUTING)\.md$/.test(name) ||
            ignored.some((each) => `/${name}/`.includes(`/${each}/`)),
        },
      ],
      lookups: [
        { by: 'url', drops: /\.mdx$/ },
        { by: 'url', from: 'top', for: ['inline', 'definition', 'html', 'nav'], when: /^[^.]/, drops: /\.mdx?$/ },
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
