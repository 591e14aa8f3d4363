import { defineHost, githubSlug, type Slugs } from '../kit/index.ts';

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

export default defineHost({
  name: 'docfx',
  markers: ['docfx.json'],
  describe(site) {
    const config = site.settings('docfx.json');
    const made = config
      .at('metadata')
      .children.map((each) =>
        `${each.at('dest').text ?? each.at('output').text ?? 'api'}/`.replace(/^\.\//, '').replace('//', '/'),
      );
    const copied = ['content', 'resource']
      .flatMap((key) => config.at('build', key).children)
      .filter((each) => each.at('src').text && each.at('dest').text);
    const syntaxes = ['inline', 'definition', 'html', 'include', 'nav'];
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
          .filter((path) => /(?:^|\/)toc\.yml$/i.test(path))
          .map((path) => ({
            path,
            entries: (toc) =>
              toc
                .all()
                .flatMap((at) =>
                  /^(?:href|topicHref|homepage)$/.test(at.key)
                    ? { at, syntax: 'nav' }
                    : at.key === 'uid'
                      ? { at, syntax: 'uid' }
                      : [],
                ),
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
        isEntry: (_, { name }) => /(?:^|\/)toc\.md$/i.test(name),
        redirect: ({ from, to }) => `Put a page at ${from.name} whose front matter has "redirect_url: ${to.url}".`,
      },
      suppliedIds: /^tab(?:panel)?[/_]/,
    };
  },
});
