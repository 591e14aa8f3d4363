import {
  defineHost,
  githubSlug,
  type NavigationEntry,
  nameOf,
  plainFolder,
  type Setting,
  type Slugs,
} from '../kit/index.ts';

/** Markdig keeps dots, and collapses hyphens, in the one of its two styles. */
const IDS: Slugs = {
  slug: (title) => githubSlug(title.trim()),
  aliases: (title) => [
    title
      .trim()
      .toLowerCase()
      .replace(/[^\p{L}\p{N}\s._-]/gu, '')
      .replace(/[\s-]+/g, '-'),
  ],
  repeatSeparator: '-',
};

const entriesIn = (toc: Setting): NavigationEntry[] => [
  ...['href', 'topicHref', 'homepage'].flatMap((key) => toc.find(key)).map((at) => ({ at, syntax: 'nav' as const })),
  ...toc.find('uid').map((at) => ({ at, syntax: 'uid' as const })),
];

export default defineHost({
  name: 'docfx',
  markers: ['docfx.json'],
  describe(site) {
    const config = site.settings('docfx.json');
    const made = config
      .at('metadata')
      .children.map((each) => `${plainFolder(each.at('dest').text ?? each.at('output').text ?? 'api')}/`);
    const copied = ['content', 'resource']
      .flatMap((key) => config.at('build', key).children)
      .filter((each) => each.at('src').text && each.at('dest').text);
    const syntaxes = ['inline', 'definition', 'html', 'include', 'nav'] as const;
    return {
      syntax: { dialect: 'gfm', ids: IDS, extensions: ['docfx', 'colon-fences', 'callouts', 'math'] },
      pages: [{ folder: '.', url: '/', route: ({ stem }) => (/(?:^|\/)includes?\//.test(stem) ? [] : `${stem}.html`) }],
      assets: copied.map((each) => ({ folder: each.at('src').text ?? '', url: `/${each.at('dest').text}` })),
      address: config.at('build', 'sitemap', 'baseUrl').text,
      lookups: [
        { by: 'file', for: syntaxes, prefix: '~/', from: ['.'], folders: true },
        { by: 'file', for: syntaxes, folders: true },
        { by: 'url' },
        { by: 'name', for: ['uid'], isLabel: true, names: (page) => page.setting('uid').texts },
      ],
      navigation: (files) =>
        files
          .under('.')
          .filter((path) => nameOf(path).toLowerCase() === 'toc.yml')
          .map((path) => ({
            path,
            entries: entriesIn,
            entryFor: ({ link, title }, { key }) => (key === 'uid' ? undefined : { name: title, href: link }),
          })),
      gaps: [
        {
          reason: 'it is made from the code',
          when: ({ path }) => made.some((folder) => `${path}/`.startsWith(folder)),
        },
        (made.length > 0 || config.at('build', 'xref').exists || !config.at('build', 'content').exists) && {
          reason: 'the code or another site may have the uid',
          when: ({ link }) => link.syntax === 'uid',
        },
        { reason: 'DocFX leaves a URL from the top to the server', when: ({ link }) => link.path.startsWith('/') },
      ],
      authoring: {
        isEntry: (_, { name }) => nameOf(name).toLowerCase() === 'toc.md',
        redirect: ({ from, to }) => `Put a page at ${from.name} whose front matter has "redirect_url: ${to.url}".`,
      },
      suppliedIds: /^tab(?:panel)?[/_]/,
    };
  },
});
