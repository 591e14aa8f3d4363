import { defineHost, githubSlug, type Page, type SiteFiles, type Slugs } from '../kit/index.ts';

/** Docutils has ids of its own, and the build maps the one kind to the other. Labels ignore letter case. */
const IDS: Slugs = {
  slug: (title) => githubSlug(title.trim()),
  aliases: (title, source) => [title, source.replace(/\{[\w:-]+\}`[^`]*`/g, ''), title.replace(/^[^\p{L}]+/u, '')],
  repeatSeparator: '-',
  key: (id) =>
    id
      .normalize('NFKD')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, ''),
};

const LABEL =
  /^[ \t]*(?:\((.+)\)=|\.\. _`?([^:`\n]+)`?:|:?(?:name|label): +(.+?))[ \t]*$|\{[^{}\n]*#([\w:.-]+)[^{}\n]*\}|\$\$ \((.+)\)|\{figure-md\} +(\S+)/gm;
const TERM = /^[ \t]*([^\s:`].*)\n(?:[ \t]*: | {2,}\S)/gm;
const TITLE = /^#{1,6} +(.+)|^(.+)\n[=~^-]{3,}$/gm;
/** Sphinx picks the one that suits its output for `name.*`. */
const IMAGES = ['.svg', '.png', '.gif', '.jpg', '.jpeg', '.webp', '.pdf'];
const SOURCE = /\.(?:md|rst|ipynb|Rmd)$/;

/** A notebook keeps each line as a string of JSON. */
const sourceOf = ({ path, text }: Page) => (path.endsWith('.ipynb') ? text.replace(/^ *"|(?:\\n)?",?$/gm, '') : text);

export default defineHost({
  name: 'myst',
  markers: ['conf.py', '_toc.yml'],
  describe(site) {
    const isBook = site.marker === '_toc.yml';
    const text = site.text(isBook ? '_config.yml' : 'conf.py').replace(/^\s*#.*/gm, '');
    if (
      site.marker &&
      !(isBook ? /^(?:format|root):/m.test(site.text('_toc.yml')) : /\bmyst[_-](?:parser|nb)\b/.test(text))
    )
      return undefined;
    const has = (name: string) => isBook || text.includes(name);
    function labelsOf(page: Page): string[] {
      const source = sourceOf(page);
      const found = (pattern: RegExp) =>
        Array.from(source.matchAll(pattern), (match) => match.slice(1).find(Boolean) ?? '');
      return [
        ...found(LABEL),
        ...(/glossary(?:\}|::)/.test(source) ? found(TERM) : []),
        ...(text.includes('autosectionlabel') ? found(TITLE).flatMap((title) => [title, `${page.stem}:${title}`]) : []),
      ];
    }
    const prefixOf = (label: string) => label.replace(/[/:].*/, '');
    const ownPrefixes = (files: SiteFiles) =>
      new Set(
        files
          .under('.')
          .filter((path) => SOURCE.test(path))
          .flatMap((path) => labelsOf(files.page(path)).map(prefixOf)),
      );
    const writer = /autodoc2|autoapi|autosummary|apidoc|sphinx_gallery|exhale|def setup\(/.exec(text)?.[0];
    const isObject = (name: string) =>
      /^[\w]+(?:(?:\.|::)\w+)+(?:\(\))?$/.test(name) && !/\.(?:md|rst|ipynb|png|svg|pdf|html|py|txt)$/.test(name);
    return {
      syntax: {
        dialect: 'myst',
        templates: has('substitution') ? 'jinja' : undefined,
        ids: text.includes('myst_heading_slug_func') ? 'loose' : IDS,
        extensions: ['myst', has('dollarmath') && 'math', /attrs_(?:inline|block|image)/.test(text) && 'attributes'],
      },
      pages: [
        {
          folder: '.',
          url: '/',
          files: SOURCE,
          route: ({ stem }) => [`${stem}.html`],
          excludes: (name) => name.startsWith('_build/'),
        },
      ],
      address: /^[ \t]*(?:html_)?baseurl *[=:] *["']?(http[^\s"']+)["']?[ \t]*$/m.exec(text)?.[1],
      lookups: [
        { by: 'file', for: ['inline', 'definition', 'directive'] },
        {
          by: 'file',
          for: ['inline', 'definition', 'doc'],
          when: ({ kind }) => kind === 'link',
          endings: ['.md', '.rst', '.ipynb', '.Rmd', ''],
        },
        {
          by: 'name',
          for: ['inline', 'definition', 'ref'],
          when: ({ kind }) => kind === 'link',
          isLabel: true,
          names: labelsOf,
          key: (name) => name.toLowerCase(),
        },
        { by: 'url', for: ['html', 'inline'], when: ({ syntax, path }) => syntax === 'html' || path.endsWith('.html') },
        { by: 'file', for: ['html'] },
        { by: 'file', for: ['inline', 'directive', 'html'], when: /\.\*$/, drops: /\.\*$/, endings: IMAGES },
      ],
      navigation: () => [
        {
          path: '_toc.yml',
          wholePages: true,
          entries: (toc) => [toc.at('root'), ...toc.find('file')].map((at) => ({ at, syntax: 'doc' })),
          entryFor: ({ link }) => ({ file: link }),
        },
      ],
      gaps: [
        {
          reason: 'Sphinx makes that page',
          when: ({ link }) =>
            /(?:^|\/)(?:genindex|modindex|py-modindex|search)(?:\.html)?$|(?:^|\/)_(?:images|downloads|modules)\//.test(
              link.path,
            ),
        },
        {
          reason: 'it may name an object of the code',
          when: ({ link }) => link.kind === 'link' && isObject(link.path),
        },
        text.includes('intersphinx_mapping') && {
          reason: 'another project may have the label',
          when: ({ link }) => link.syntax === 'ref',
        },
        writer !== undefined && {
          reason: 'an extension writes pages',
          when: ({ link, path, files }) =>
            link.kind !== 'image' && path.includes('/') && !files.kind(path.replace(/\/[^/]*$/, '')),
        },
        {
          reason: 'it leads out of the site',
          when: ({ link, inOwnSection }) => link.syntax === 'html' && link.path.startsWith('/') && !inOwnSection,
        },
      ],
      authoring: { isEntry: ({ syntax }) => syntax === 'doc' },
      suppliedIds: /^(?:id\d+|term-.+|equation-.+|footnote.*)$/,
      idGaps: [
        text.includes('intersphinx_mapping') && {
          reason: 'another project may have that document',
          when: (id, { files }) => /[/:]/.test(id) && !files.once(ownPrefixes).has(prefixOf(id)),
        },
        {
          reason: 'it may name an object of the code',
          when: (id, page) =>
            isObject(id) || (/^(?:module|cmdoption|envvar|confval)-/.test(id) && page.text.includes('```{')),
        },
        {
          reason: 'the reStructuredText in the page may make it',
          when: (_, page) => /\{eval-rst\}[^`]*\.\. (?:auto|include|_)/.test(page.text),
        },
      ],
    };
  },
});
