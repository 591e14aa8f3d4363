import {
  defineHost,
  destinationsIn,
  isIndexPage,
  type Link,
  type Page,
  percentDecode,
  type SiteFiles,
  type Slugs,
  withoutIndex,
} from '../kit/index.ts';

const slug = (title: string) =>
  title
    .trim()
    .toLowerCase()
    .replace(/[^\p{Alphabetic}\p{N}_\s-]/gu, '')
    .replace(/\s/g, '-');

/** Smart punctuation makes a dash of `--`, which the slug then drops. */
const IDS: Slugs = { slug, aliases: (title) => [slug(title.replace(/-{2,}/g, '–'))], repeatSeparator: '-' };

const LEAVES_LINKS =
  /^(?:links|index|admonish|alerts|gettext|katex|mermaid|plantuml|svgbob|toc|pagetoc|open-on-gh|graphviz|emojicodes|last-changed)$/;
/** This takes the name from `<Listing`, `r[name]` and a fence such as ` ```grammar,items `. */
const EXPANDED = /<([A-Z]\w*)|^(\w+)\[|^```+(\w+),|admonish/gm;

export default defineHost({
  name: 'mdbook',
  markers: ['book.toml'],
  describe(site) {
    const config = site.settings('book.toml');
    const src = config.at('book', 'src').text ?? 'src';
    const html = config.at('output', 'html');
    const preprocessors = config.at('preprocessor').children.map(({ key }) => key);
    const own = preprocessors.find((name) => !LEAVES_LINKS.test(name));
    const chapters = (files: SiteFiles) =>
      destinationsIn(files.text(`${src}/SUMMARY.md`)).map((url) => percentDecode(url).replace(/^\.\//, '').normalize());
    const listed = (files: SiteFiles) => new Set(files.once(chapters));
    const isBuilt = ({ name, files }: Page) =>
      !files.kind(`${src}/SUMMARY.md`) || files.once(listed).has(name.normalize());
    function route(page: Page): string[] {
      const url = isIndexPage(page.name, ['README']) ? `${withoutIndex(page.stem)}index.html` : `${page.stem}.html`;
      return isBuilt(page) || page.name === 'SUMMARY.md'
        ? [url, ...(page.files.once(chapters)[0] === page.name ? [''] : [])]
        : [];
    }
    function refuses(target: Page, link: Link, from: Page): string | undefined {
      if (from.name === 'SUMMARY.md' && link.path === '' && target.files.once(listed).has(target.name))
        return 'it is a chapter already';
      if (!target.name.endsWith('.md') || target.name.startsWith('../') || !isBuilt(from) || from.name === 'SUMMARY.md')
        return undefined;
      if (html.at('redirect', `/${target.stem}.html`).exists) return undefined;
      if (!isBuilt(target)) return 'it is not listed in SUMMARY.md, so mdBook does not build it';
      return link.path.endsWith('.md') && isIndexPage(link.path, ['README'])
        ? 'mdBook builds a README as "index.html"; link to that or to its folder'
        : undefined;
    }
    return {
      syntax: {
        dialect: 'gfm',
        ids: IDS,
        extensions: [
          'include-helpers',
          'line-attributes',
          preprocessors.includes('katex') && 'math',
          // A preprocessor of the book's own may define the labels of reference links.
          own !== undefined && 'cross-references',
        ],
      },
      pages: [{ folder: src, url: '/', route }],
      address: html.at('cname').text ?? html.at('site-url').text,
      base: html.at('site-url').text,
      lookups: [
        { by: 'file', for: ['helper'], parts: /ANCHOR:\s*([\w-]+)/g },
        { by: 'file', refuses },
        { by: 'url', drops: /\.md$/, refuses },
      ],
      redirects: () => html.at('redirect').children.map(({ key }) => ({ from: key.replace(/^\/?/, '/') })),
      gaps: [
        { reason: 'mdBook makes that page', urls: /^\/(?:print|404|toc)\.html$/ },
        {
          reason: 'it leads out of the book',
          when: ({ link, url, inOwnSection }) =>
            link.kind !== 'include' && (url === '' || (link.path.startsWith('/') && !inOwnSection)),
        },
        own !== undefined && {
          reason: `the preprocessor "${own}" may resolve them`,
          form: 'links that are a name and no path',
          when: ({ link }) =>
            link.kind === 'link' &&
            /^[\w.:@!-]+$/.test(link.path) &&
            !/\.(?:md\w?|html|pdf|zip|png|svg|txt)$/.test(link.path),
        },
      ],
      suppliedIds: /^(?:footnote|fr)-/,
      layouts: ['theme'],
      // Preprocessors name their ids after the tag or block that they expand, as `<Listing>` gives `listing-1-2`.
      idGaps: [
        preprocessors.length > 0 && {
          reason: 'a preprocessor may make it',
          when: (id, { text }) =>
            Array.from(text.matchAll(EXPANDED)).some(
              (match) => (match[1] ?? match[2] ?? match[3] ?? 'admonition').toLowerCase() === id.replace(/[-.].*/, ''),
            ),
        },
      ],
      authoring: {
        isEntry: (_, { name }) => name === 'SUMMARY.md',
        redirect: ({ from, to }) => ({
          file: 'book.toml',
          at: ['output', 'html', 'redirect'],
          key: from.url,
          value: '../'.repeat(from.url.split('/').length - 2) + to.url.slice(1),
        }),
      },
      rewriter: own && `the preprocessor "${own}"`,
    };
  },
});
