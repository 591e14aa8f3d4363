import { defineHost, lettersOf, plainFolder, type Slugs } from '../kit/index.ts';

/** The function is not published, so ids are compared by their letters and digits. */
const IDS: Slugs = {
  slug: (title) =>
    title
      .trim()
      .toLowerCase()
      .replaceAll('&', 'and')
      .replace(/[^\p{L}\p{N}._]+/gu, '-')
      .replace(/^-|-$/g, '')
      .replace(/^\d/, 'id-$&'),
  aliases: (title) => [title],
  repeatSeparator: '-',
  key: lettersOf,
};

/** This takes the title from `<summary>Title</summary>` and `{% tab title="Title" %}`. */
const BLOCK_TITLE = /<summary>(.*?)<\/summary>|\{% tab title="(.*?)"/g;

const titlesIn = (text: string) =>
  Array.from(text.matchAll(BLOCK_TITLE), ([, summary, tab = '']) =>
    (summary ?? tab).replace(/<.*?>/g, '').replaceAll('&', 'and'),
  );

export default defineHost({
  name: 'gitbook',
  markers: ['.gitbook.yaml', '.gitbook.yml', '.gitbook'],
  describe(site) {
    const marker = site.marker?.includes('.y') ? site.marker : '.gitbook.yaml';
    const config = site.settings(marker);
    const root = config.at('root').text ?? '.';
    return {
      syntax: {
        dialect: 'gfm',
        templates: 'liquid',
        ids: IDS,
        extensions: ['math', 'whole-srcset'],
        linkTags: {
          'content-ref': { argument: 'url' },
          file: { argument: 'src', kind: 'image' },
          include: { argument: '', kind: 'include', syntax: 'include', proseOnly: true },
        },
      },
      pages: [{ folder: root, url: '/' }, { folder: `${root}/.gitbook` }],
      lookups: [
        { by: 'file', endings: ['', '/README.md'], folders: true, for: ['inline', 'definition', 'html', 'include'] },
        { by: 'file', endings: ['.md'] },
        { by: 'file', for: ['nav'], from: 'top', endings: ['', '.md', '/README.md'] },
      ],
      navigation: () => [
        {
          path: marker,
          entries: (settings) =>
            ['structure', 'redirects'].flatMap((key) => settings.at(key).children).map((at) => ({ at, syntax: 'nav' })),
        },
      ],
      gaps: [
        {
          reason: 'only GitBook knows what that id stands for',
          when: ({ link }) => /^\/(?:spaces|pages|files|s|o)\//.test(link.path),
        },
      ],
      suppliedIds: /^user-content-fn/,
      idGaps: [
        {
          reason: 'an expandable block or a tab may have it',
          when: (id, { text }) =>
            titlesIn(text)
              .map(lettersOf)
              .includes(lettersOf(id.replace(/^id-|-\d+$/g, ''))),
        },
      ],
      authoring: {
        isEntry: (_, { name }) => name === plainFolder(config.at('structure', 'summary').text ?? 'SUMMARY.md'),
        redirect: ({ from, to, files }) => {
          const key = from.url.replace(/^\/|\/$/g, '');
          return files.kind(marker)
            ? { file: marker, at: ['redirects'], key, value: to.name }
            : `Add "${key}: ${to.name}" to "redirects" in ${marker}.`;
        },
      },
      components: { plain: /^(?!openapi|swagger|api-method)/ },
    };
  },
});
