import { defineHost, escapeRegExp, nameOf, type Slugs, withoutIndex } from '../kit/index.ts';

/** Docsify drops tags, emoji, and all punctuation but `-` and `_`. */
const DROPPED =
  /<[^>]+>|\p{Extended_Pictographic}|[\ufe0f\u2000-\u206f\u2e00-\u2e7f\\'!"#$%&()*+,./:;<=>?@[\]^`{|}~]/gu;

const slug = (title: string) =>
  title
    .trim()
    .replace(/[A-Z]+/g, (word) => word.toLowerCase())
    .replace(DROPPED, '')
    .replace(/\s/g, '-')
    .replace(/^\d/, '_$&');

/** Version 4 collapses hyphens, and slugs the fragment of a link too. */
const IDS: Slugs = {
  slug,
  aliases: (_, source) => [slug(source)],
  repeatSeparator: '-',
  key: (id) => slug(id).replace(/-+/g, '-'),
};

/** An alias is a regular expression. Only wildcards such as `(.*)` are honoured, so that none can run away. */
const WILDCARD = /\(?\.[*+]\??\)?/;
const aliasPattern = (alias: string) => new RegExp(`^${alias.split(WILDCARD).map(escapeRegExp).join('.*')}(?:\\.md)?$`);

const SHOWN_BESIDE_PAGES = ['_coverpage.md', '_sidebar.md', '_navbar.md'];

export default defineHost({
  name: 'docsify',
  markers: ['index.html'],
  describe(site) {
    // Most files of this name are no Docsify page, and should not cost a parse.
    if (site.marker && !site.text('index.html').includes('$docsify')) return undefined;
    const page = site.settings('index.html');
    const config = page.assigned('$docsify');
    const base = config.at('basePath').text?.replace(/^\//, '');
    const home = config.at('homepage').text ?? 'README.md';
    const aliases = config.at('alias').children.map(({ key }) => aliasPattern(key));
    return {
      syntax: {
        dialect: 'gfm',
        templates: 'vue',
        ids: IDS,
        extensions: ['docsify', page.imports.some((source) => /katex|latex|mathjax/i.test(source)) && 'math'],
      },
      pages: [
        {
          folder: base && site.kind(base) ? base : '.',
          url: '/',
          route: ({ name, stem }) => [name === home ? '' : withoutIndex(stem, ['README']), stem],
        },
      ],
      lookups: [
        {
          by: 'url',
          for: ['inline', 'definition'],
          when: ({ kind }) => kind === 'link',
          from: config.at('relativePath').value === true ? 'page' : 'top',
          drops: /\.md$/,
        },
        { by: 'file', when: ({ kind, syntax }) => kind !== 'link' || syntax === 'html' },
        { by: 'file', when: ({ kind, syntax }) => kind !== 'link' || syntax === 'html', from: 'top' },
        { by: 'url', for: ['route'], from: 'top', drops: /\.md$/ },
      ],
      gaps: [
        {
          reason: 'an alias leads on from there',
          when: ({ url }) => aliases.some((alias) => alias.test(url) || alias.test(`${url}/`)),
        },
      ],
      authoring: {
        isEntry: (_, { name }) => nameOf(name) === '_sidebar.md',
        redirect: ({ from, to }) => `Add '${from.url}': '${to.url}' to "alias" in index.html.`,
      },
      idGaps: [
        { reason: 'it is shown beside other pages', when: (_, { name }) => SHOWN_BESIDE_PAGES.includes(nameOf(name)) },
      ],
    };
  },
});
