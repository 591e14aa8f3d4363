import { defineHost, type Slugs } from '../kit/index.ts';

const slug = (title: string) =>
  title
    .trim()
    .replace(/[A-Z]+/g, (word) => word.toLowerCase())
    .replace(
      /<[^>]+>|\p{Extended_Pictographic}|[\ufe0f\u2000-\u206f\u2e00-\u2e7f\\'!"#$%&()*+,./:;<=>?@[\]^`{|}~]/gu,
      '',
    )
    .replace(/\s/g, '-')
    .replace(/^\d/, '_$&');

/** Version 4 collapses hyphens, and slugs the fragment of a link too. */
const IDS: Slugs = {
  slug,
  aliases: (_, source) => [slug(source)],
  repeatSeparator: '-',
  key: (id) => slug(id).replace(/-+/g, '-'),
};

export default defineHost({
  name: 'docsify',
  markers: ['index.html'],
  describe(site) {
    const text = site.text('index.html').replace(/^\s*\/\/.*/gm, '');
    if (site.marker && !text.includes('$docsify')) return undefined;
    const setting = (key: string) => new RegExp(`\\b${key}\\s*:\\s*["']?([^\\s"',]+)`).exec(text)?.[1];
    const base = setting('basePath')?.replace(/^\//, '');
    const home = setting('homepage') ?? 'README.md';
    const aliases = Array.from(
      /\balias\s*:\s*\{([^}]*)\}/.exec(text)?.[1]?.matchAll(/["'](.+?)["']\s*:/g) ?? [],
      ([, pattern = '']) => pattern,
    );
    const isAlias = (url: string) =>
      aliases.some((pattern) =>
        new RegExp(
          `^${pattern
            .split(/\(?\.[*+]\??\)?/)
            .map((part) => part.replace(/\W/g, '\\$&'))
            .join('.*')}(?:\\.md)?$`,
        ).test(url),
      );
    return {
      syntax: {
        dialect: 'gfm',
        templates: 'vue',
        ids: IDS,
        extensions: ['docsify', /katex|latex|mathjax/i.test(text) && 'math'],
      },
      pages: [
        {
          folder: base && site.kind(base) ? base : '.',
          url: '/',
          route: ({ name, stem }) => [name === home ? '' : stem.replace(/(?<=^|\/)README$/, ''), stem],
        },
      ],
      lookups: [
        {
          by: 'url',
          for: ['inline', 'definition'],
          when: ({ kind }) => kind === 'link',
          from: setting('relativePath') === 'true' ? 'page' : 'top',
          drops: /\.md$/,
        },
        { by: 'file', when: ({ kind, syntax }) => kind !== 'link' || syntax === 'html' },
        { by: 'file', when: ({ kind, syntax }) => kind !== 'link' || syntax === 'html', from: 'top' },
        { by: 'url', for: ['route'], from: 'top', drops: /\.md$/ },
      ],
      gaps: [{ reason: 'an alias leads on from there', when: ({ url }) => isAlias(url) || isAlias(`${url}/`) }],
      authoring: {
        isEntry: (_, { name }) => /(?:^|\/)_sidebar\.md$/.test(name),
        redirect: ({ from, to }) => `Add '${from.url}': '${to.url}' to "alias" in index.html.`,
      },
      idGaps: [
        {
          reason: 'the cover is shown above another page',
          when: (_, { name }) => /(?:^|\/)_(?:coverpage|sidebar|navbar)\.md$/.test(name),
        },
      ],
    };
  },
});
