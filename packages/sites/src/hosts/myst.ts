import {
  defineHost,
  docutilsId,
  folderOf,
  githubSlug,
  type Link,
  matchesGlobs,
  nameOf,
  type Page,
  plainFolder,
  type Setting,
  type SiteFiles,
  type Slugs,
  sphinxNames,
  withoutIndex,
} from '../kit/index.ts';
import { AROUND, gapsOf } from './myst-gaps.ts';

/** This fits ``{py:class}`Pot` ``. */
const ROLE = /\{[\w:-]+\}`[^`]*`/g;
const ROLE_NAME = /\{[\w:-]+\}/g;
const sectionId = (title: string) => docutilsId(title.replace(ROLE_NAME, ''));

/** Every section has the id that Docutils gives it. A repeated one gets a number, such as `id1`. */
const SECTION_IDS: Slugs = { slug: sectionId };
/** With `myst_heading_anchors` a link may use a slug too, which leaves out roles. */
const HEADING_ANCHORS: Slugs = {
  slug: (title) => githubSlug(title.trim()),
  aliases: (title, source) => [sectionId(title), githubSlug(title), githubSlug(source.replace(ROLE, ''))],
  repeatSeparator: '-',
};

/** Sphinx picks the one that suits its output for `name.*`. */
const IMAGES = ['.svg', '.png', '.gif', '.jpg', '.jpeg', '.webp', '.pdf'];
/** With one of these settings, MyST leaves a link to the browser. */
const LINKS_AS_URLS = ['all_links_external', 'commonmark_only', 'gfm_only'];
/** A handler of one of these events may rewrite links. */
const LINK_EVENTS = ['source-read', 'doctree-read', 'doctree-resolved', 'missing-reference'];
const BUILD_FILES = ['.readthedocs.yaml', '.readthedocs.yml', 'Makefile', 'tox.ini', 'noxfile.py', 'pyproject.toml'];

/** Tells whether a script may run the builder `dirhtml`, which publishes `a.md` at `a/`. */
const mayWriteFolders = (files: SiteFiles) =>
  AROUND.some((folder) => BUILD_FILES.some((name) => files.text(`${folder}/${name}`).includes('dirhtml')));

const textsIn = (setting: Setting) => setting.all().flatMap(({ text }) => text ?? []);
const isRole = ({ data }: Link) => (data as { isRole?: boolean } | undefined)?.isRole === true;

/** Returns the patterns that every build leaves out: those before any that `conf.py` sets under a condition. */
function certainExcludes(file: Setting, script: string): string[] {
  const conditional = script.search(/^[ \t]+exclude_patterns/m);
  const isCertain = ({ range }: Setting) => conditional < 0 || (range?.start ?? conditional) < conditional;
  return file
    .at('exclude_patterns')
    .children.filter(isCertain)
    .flatMap(({ text }) => text ?? []);
}

/** A document's name never leads out of the site: a `..` at the top stays there. */
const documentAt = (name: string, from: Page) => [
  `.${plainFolder(name.startsWith('/') ? name : `/${folderOf(from.path)}/${name}`)}`,
];

/** Returns `a.b.C`, `b.C` and `C`, each of which finds the object `a.b.C`. */
const shortNames = (name: string) => name.split('.').map((_, index, parts) => parts.slice(index).join('.'));

export default defineHost({
  name: 'myst',
  markers: ['conf.py', '_toc.yml'],
  describe(site) {
    const isBook = site.marker === '_toc.yml';
    const file = site.settings(isBook ? '_config.yml' : 'conf.py');
    const config = isBook ? file.at('sphinx', 'config') : file;
    const isOwn = isBook
      ? ['format', 'root'].some((key) => site.settings('_toc.yml').at(key).exists)
      : file.all().some(({ key, text }) => text?.startsWith('myst_') || key.startsWith('myst_'));
    if (site.marker && !isOwn) return undefined;
    const script = isBook ? '' : site.text('conf.py');
    const extensions = textsIn(isBook ? file.at('sphinx', 'extra_extensions') : file.at('extensions'));
    const option = (name: string) =>
      [file.at('parse', `myst_${name}`), config.at(`myst_${name}`)].find(({ exists }) => exists) ??
      config.at(`myst_${name}`);
    const enabled = textsIn(option('enable_extensions'));
    const has = (name: string) => isBook || enabled.includes(name);

    const suffixes = [config.at('source_suffix'), config.at('nb_custom_formats')]
      .flatMap((setting) => [...textsIn(setting), ...setting.children.map(({ key }) => key)])
      .filter((text) => /^\.\w+$/.test(text));
    const endings = [...new Set(['.md', '.rst', '.ipynb', '.Rmd', ...suffixes])];
    const sources = new RegExp(`\\.(?:${endings.map((ending) => ending.slice(1)).join('|')})$`);
    const excludes = matchesGlobs(['_build', ...certainExcludes(file, script)], { fromTop: true });
    const pagesIn = (files: SiteFiles) => files.under('.').filter((path) => sources.test(path) && !excludes(path));
    function refuses({ path }: Page, link: Link): string | undefined {
      if (!sources.test(path)) return undefined;
      if (isRole(link) && link.path.endsWith(nameOf(path))) return 'the role takes a name without its extension';
      if (path.startsWith('../')) return 'it lies outside the folder that Sphinx builds';
      return excludes(path) ? '"exclude_patterns" leaves it out of the build' : undefined;
    }

    const labelsTitles = extensions.includes('sphinx.ext.autosectionlabel');
    const prefixesTitles = config.at('autosectionlabel_prefix_document').value;
    const labelsOf = (page: Page) =>
      sphinxNames(page).flatMap(({ kind, name }) => {
        if (kind === 'title' && labelsTitles) return prefixesTitles ? `${page.stem}:${name}` : name;
        return kind === 'label' ? name : [];
      });
    const namesOf = (page: Page) =>
      sphinxNames(page)
        .flatMap(({ kind, name }) => (kind === 'object' ? shortNames(name) : kind === 'term' ? name : []))
        .concat(labelsOf(page));
    const labels = {
      by: 'name',
      isLabel: true,
      files: sources,
      key: (name: string) => name.toLowerCase().replace(/\(\)$/, ''),
    } as const;

    const urlOptions = LINKS_AS_URLS.map((name) => ({ name, usual: option(name).value }));
    function keepsUrls(page: Page): boolean {
      const own = page.setting('myst');
      return urlOptions.some(({ name, usual }) => (own.at(name).value ?? usual) === true);
    }
    const isUrl = ({ syntax, kind, optional }: Link, page: Page) =>
      syntax === 'html' || (kind === 'link' && (optional === true || keepsUrls(page)));
    const isReference = (link: Link, page: Page) => link.kind === 'link' && !isUrl(link, page);
    // MyST looks for a name with the fragment as a part of it.
    const isName = (link: Link, page: Page) => isReference(link, page) && !(link.path && link.fragment);
    const byDocument = { by: 'file', places: documentAt, endings, refuses } as const;
    // `{figure-md}` reads an `<img>` as `html_image` does.
    const readsImages = (page: Page) => enabled.includes('html_image') || page.text.includes('{figure-md}');
    const markdown = ['inline', 'definition'] as const;
    const writesFolders = mayWriteFolders(site);
    const event = LINK_EVENTS.find((name) => script.includes(name));
    const hasAnchors = option('heading_anchors').exists && option('heading_anchors').value !== 0;
    return {
      syntax: {
        dialect: 'myst',
        linkTitles: 'filled-in',
        templates: has('substitution') ? 'jinja' : undefined,
        ids: option('heading_slug_func').exists ? 'own' : hasAnchors || !site.marker ? HEADING_ANCHORS : SECTION_IDS,
        extensions: [
          'myst',
          has('dollarmath') && 'math',
          enabled.some((name) => name.startsWith('attrs_')) && 'attributes',
        ],
      },
      pages: [
        {
          folder: '.',
          url: '/',
          files: sources,
          route: ({ stem }) => (writesFolders ? `${withoutIndex(stem, ['index'])}/` : `${stem}.html`),
          excludes,
          copies: false,
        },
      ],
      assets: [
        ...(isBook ? ['_static'] : textsIn(config.at('html_static_path'))).map((folder) => ({
          folder,
          url: '/_static/',
        })),
        ...textsIn(config.at('html_extra_path')),
      ],
      exactUrls: !writesFolders,
      trailingSlash: writesFolders ? 'either' : undefined,
      address: (isBook ? file.at('html', 'baseurl') : config.at('html_baseurl')).text,
      rewriter: event && `the handler of "${event}" in conf.py`,
      lookups: [
        { by: 'file', for: ['directive'] },
        { by: 'file', for: markdown, when: ({ kind }) => kind === 'image' },
        { by: 'file', for: markdown, when: isReference, refuses },
        { ...labels, for: markdown, when: isName, names: namesOf },
        { ...byDocument, for: markdown, when: isName },
        { ...labels, for: ['ref'], names: labelsOf },
        { ...byDocument, for: ['doc'], endings: [...endings, ''] },
        { by: 'file', for: ['html'], when: ({ kind }, page) => kind === 'image' && readsImages(page) },
        { by: 'url', when: isUrl },
        { by: 'file', for: ['inline', 'directive', 'html'], when: /\.\*$/, drops: /\.\*$/, endings: IMAGES },
      ],
      navigation: (files) => [
        {
          path: '_toc.yml',
          wholePages: true,
          entries: (toc) => [toc.at('root'), ...toc.find('file')].map((at) => ({ at, syntax: 'doc' })),
          entryFor: ({ link }) => ({ file: link }),
        },
        ...pagesIn(files)
          .filter((path) => path.endsWith('.rst') && !/(?:^|\/)_?templates\//.test(path))
          .map((path) => ({ path, isRst: true })),
      ],
      authoring: { isEntry: ({ syntax }) => syntax === 'doc' },
      suppliedIds: /^(?:id\d+|term-.+|equation-.+|footnote.*)$/,
      ...gapsOf(config, extensions, (files) => pagesIn(files).flatMap((path) => labelsOf(files.page(path)))),
    };
  },
});
