import {
  defineHost,
  destinationsIn,
  folderOf,
  isIndexPage,
  type Link,
  type Page,
  percentDecode,
  plainFolder,
  type Redirect,
  type Setting,
  type SiteFiles,
  type Slugs,
  withoutIndex,
} from '../kit/index.ts';

const joined = (title: string) =>
  title
    .trim()
    .replace(/[^\p{Alphabetic}\p{N}_\s-]/gu, '')
    .replace(/\s/g, '-');

const slug = (title: string) => joined(title.toLowerCase()) || 'section';

/** Before 0.5, only ASCII letters lost their case, and the characters that HTML escapes went before the trim. */
const olderSlug = (title: string) =>
  joined(title.replace(/[<>&"]/g, '').replace(/[A-Z]/g, (letter) => letter.toLowerCase()));

/** Smart punctuation makes a dash of `--`, which the slug then drops. Unless it is set, it depends on the version. */
function idsWith(isSmart: unknown): Slugs {
  const dashed = (title: string) => (isSmart === false ? title : title.replace(/-{2,}/g, '–'));
  // Code keeps its hyphens.
  const read = (title: string, source: string) => (isSmart === true && !source.includes('`') ? dashed(title) : title);
  return {
    slug: (title, source) => slug(read(title, source)),
    aliases: (title, source) => [olderSlug(read(title, source)), slug(dashed(title))],
    repeatSeparator: '-',
  };
}

const LEAVES_LINKS =
  /^(?:links|index|admonish|alerts|gettext|katex|mermaid|plantuml|svgbob|toc|pagetoc|open-on-gh|graphviz|emojicodes|last-changed)$/;
/** This takes the name from `<Listing` and a fence such as ` ```grammar,items `. */
const EXPANDED = /<([A-Z]\w*)|^```+(\w+),|admonish/gm;

/** A line such as `r[soil.clay]` declares a name for a preprocessor, which makes an id such as `r-soil.clay` of it. */
const DECLARATION = /^[ \t>]*(\w+)\[([^\]\s]+)\]/gm;

/** A redirect is followed if it leads to a whole page of the book, and no other one sends its fragments elsewhere. */
function redirectsIn({ children }: Setting): Redirect[] {
  const parted = new Set(children.flatMap(({ key }) => (key.includes('#') ? key.split('#', 1) : [])));
  return children.map(({ key, text = '' }) => {
    const to = plainFolder(`${folderOf(key.replace(/^\//, ''))}/${text}`);
    const isPlain = !parted.has(key) && !/^\/|[:#]/.test(text) && !to.startsWith('..');
    return { from: key.replace(/^\/?/, '/'), to: isPlain ? `/${to}` : undefined };
  });
}

export default defineHost({
  name: 'mdbook',
  markers: ['book.toml'],
  describe(site) {
    const config = site.settings('book.toml');
    const src = config.at('book', 'src').text ?? 'src';
    const html = config.at('output', 'html');
    const preprocessors = config.at('preprocessor').children.map(({ key }) => key);
    const own = preprocessors.find((name) => !LEAVES_LINKS.test(name));
    const runs = (name: string) =>
      config.at('build', 'use-default-preprocessors').value !== false || preprocessors.includes(name);
    const isRenamed = (name: string) => runs('index') && isIndexPage(name, ['README']);
    const base = html.at('site-url').text;
    const chapters = (files: SiteFiles) =>
      destinationsIn(files.text(`${src}/SUMMARY.md`)).map((url) => percentDecode(url).replace(/^\.\//, '').normalize());
    const listed = (files: SiteFiles) => new Set(files.once(chapters));
    const isBuilt = ({ name, files }: Page) =>
      !files.kind(`${src}/SUMMARY.md`) || files.once(listed).has(name.normalize());
    function route(page: Page): string[] {
      const url = isRenamed(page.name) ? `${withoutIndex(page.stem)}index.html` : `${page.stem}.html`;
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
      return link.path.endsWith('.md') && isRenamed(link.path)
        ? 'mdBook builds a README as "index.html"; link to that or to its folder'
        : undefined;
    }
    return {
      syntax: {
        dialect: 'gfm',
        ids: idsWith(html.at('smart-punctuation').value),
        extensions: [
          runs('links') && 'include-helpers',
          html.at('definition-lists').value !== false && 'term-ids',
          'line-attributes',
          preprocessors.includes('katex') && 'math',
          // A preprocessor of the book's own may define the labels of reference links.
          own !== undefined && 'cross-references',
        ],
      },
      pages: [{ folder: src, url: '/', route }],
      address: html.at('cname').text ?? base,
      base,
      exactUrls: true,
      lookups: [
        { by: 'file', for: ['helper'], parts: /ANCHOR:\s*([\w-]+)/g },
        { by: 'file', when: ({ path }) => !path.startsWith('/') || !base || base === '/', refuses },
        { by: 'url', when: /\.md$/, drops: /\.md$/, writes: (stem) => `${stem}.html`, refuses },
        { by: 'url', when: /(?<!\.md)$/, refuses },
      ],
      redirects: () => redirectsIn(html.at('redirect')),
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
            Array.from(text.matchAll(DECLARATION)).some(([, tag, name]) => id === `${tag}-${name}`) ||
            Array.from(text.matchAll(EXPANDED)).some(
              (match) => (match[1] ?? match[2] ?? 'admonition').toLowerCase() === id.replace(/[-.].*/, ''),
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
