import { defineHost, githubSlug, isInNewFolder, type Page, type SiteFiles, type Slugs } from '../kit/index.ts';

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

/** This takes the label from `(label)=`, `.. _label:`, `:name: label`, `{#label}`, `$$ (label)` and a figure. */
const LABEL =
  /^[ \t]*(?:\((.+)\)=|\.\. _`?([^:`\n]+)`?:|:?(?:name|label): +(.+?))[ \t]*$|\{[^{}\n]*#([\w:.-]+)[^{}\n]*\}|\$\$ \((.+)\)|\{figure-md\} +(\S+)/gm;
/** A term stands on the line above its indented definition. */
const TERM = /^[ \t]*([^\s:`].*)\n(?:[ \t]*: | {2,}\S)/gm;
const TITLE = /^#{1,6} +(.+)|^(.+)\n[=~^-]{3,}$/gm;
/** Sphinx picks the one that suits its output for `name.*`. */
const IMAGES = ['.svg', '.png', '.gif', '.jpg', '.jpeg', '.webp', '.pdf'];
const SOURCE = /\.(?:md|rst|ipynb|Rmd)$/;

/** A notebook keeps each line as a string of JSON. */
const sourceOf = ({ path, text }: Page) => (path.endsWith('.ipynb') ? text.replace(/^ *"|(?:\\n)?",?$/gm, '') : text);

const WRITES_PAGES = /autodoc2|autoapi|autosummary|apidoc|sphinx_gallery|exhale/;

/** Tells whether a name has the form of `pot.Lid` or `pot::lid()`, and not that of a file. */
const isObject = (name: string) =>
  /^\w+(?:(?:\.|::)\w+)+(?:\(\))?$/.test(name) && !/\.(?:md|rst|ipynb|png|svg|pdf|html|py|txt)$/.test(name);

export default defineHost({
  name: 'myst',
  markers: ['conf.py', '_toc.yml'],
  describe(site) {
    const isBook = site.marker === '_toc.yml';
    const file = site.settings(isBook ? '_config.yml' : 'conf.py');
    const config = isBook ? file.at('sphinx', 'config') : file;
    const extensions = (isBook ? file.at('sphinx', 'extra_extensions') : file.at('extensions'))
      .all()
      .flatMap(({ text }) => text ?? []);
    const isOwn = isBook
      ? ['format', 'root'].some((key) => site.settings('_toc.yml').at(key).exists)
      : file.all().some(({ key, text }) => text?.startsWith('myst_') || key.startsWith('myst_'));
    if (site.marker && !isOwn) return undefined;
    const enabled = (isBook ? file.at('parse') : file)
      .at('myst_enable_extensions')
      .all()
      .map(({ text }) => text);
    const has = (name: string) => isBook || enabled.includes(name);
    const hasOtherProjects = config.at('intersphinx_mapping').exists;
    function labelsOf(page: Page): string[] {
      const source = sourceOf(page);
      const found = (pattern: RegExp) =>
        Array.from(source.matchAll(pattern), (match) => match.slice(1).find(Boolean) ?? '');
      return [
        ...found(LABEL),
        ...(/glossary(?:\}|::)/.test(source) ? found(TERM) : []),
        ...(extensions.includes('sphinx.ext.autosectionlabel')
          ? found(TITLE).flatMap((title) => [title, `${page.stem}:${title}`])
          : []),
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
    const writesPages = extensions.some((name) => WRITES_PAGES.test(name)) || config.at('setup').exists;
    return {
      syntax: {
        dialect: 'myst',
        templates: has('substitution') ? 'jinja' : undefined,
        ids: config.at('myst_heading_slug_func').exists ? 'own' : IDS,
        extensions: [
          'myst',
          has('dollarmath') && 'math',
          enabled.some((name) => name?.startsWith('attrs_')) && 'attributes',
        ],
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
      address: (isBook ? file.at('html', 'baseurl') : config.at('html_baseurl')).text,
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
        hasOtherProjects && {
          reason: 'another project may have the label',
          when: ({ link }) => link.syntax === 'ref',
        },
        writesPages && {
          reason: 'an extension writes pages',
          when: (miss) => miss.link.kind !== 'image' && isInNewFolder(miss),
        },
        {
          reason: 'it leads out of the site',
          when: ({ link, inOwnSection }) => link.syntax === 'html' && link.path.startsWith('/') && !inOwnSection,
        },
      ],
      authoring: { isEntry: ({ syntax }) => syntax === 'doc' },
      suppliedIds: /^(?:id\d+|term-.+|equation-.+|footnote.*)$/,
      idGaps: [
        hasOtherProjects && {
          reason: 'another project may have that document',
          when: (id, { files }) => /[/:]/.test(id) && !files.once(ownPrefixes).has(prefixOf(id)),
        },
        {
          reason: 'an object of the code may have the id',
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
