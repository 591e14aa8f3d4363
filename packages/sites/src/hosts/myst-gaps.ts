import {
  docutilsId,
  escapeRegExp,
  type Gap,
  type IdGap,
  isInNewFolder,
  type Link,
  nameOf,
  type Setting,
  type SiteFiles,
  sphinxNames,
} from '../kit/index.ts';

export const AROUND = ['.', '..', '../..'];

const WRITES_PAGES = /autodoc2|autoapi|autosummary|automodapi|apidoc|sphinx_gallery|exhale/;
const READS_CODE = /auto(?:doc|api|summary|modapi)|apidoc|sphinx_gallery/;
/** This fits `genindex`, `search.html` and `_images/pot.png`. */
const MADE_BY_SPHINX =
  /(?:^|\/)(?:genindex|(?:py-)?modindex|search)(?:\.html)?$|(?:^|\/)_(?:images|downloads|modules)\//;
/** This takes the name from `def fill`, `class Pot` and a docstring's `.. _label:`. */
const DEFINITION = /\b(?:def|class) (\w+)|\.\. _(.+):$/gm;

/** Tells whether a name has the form of `pot.Lid` or `pot::lid()`, and not that of a file. */
const isObject = (name: string) =>
  /^\w+(?:(?:\.|::)\w+)+(?:\(\))?$/.test(name) && !/\.(?:md|rst|ipynb|png|svg|pdf|html|py|txt)$/.test(name);

/** Returns the names that the Python package around the site defines, and the labels in its docstrings. */
function namesInCode(files: SiteFiles): Set<string> {
  const top = AROUND.find((folder) => ['pyproject.toml', 'setup.py'].some((name) => files.kind(`${folder}/${name}`)));
  const sources = files.under(top ?? '.').filter((path) => path.endsWith('.py') && !path.includes('site-packages/'));
  const namesIn = (path: string) =>
    Array.from(files.text(path).matchAll(DEFINITION), ([, name, label = '']) => name ?? label.toLowerCase());
  return new Set(sources.flatMap(namesIn));
}

/** This takes `api-` from `f"api-{name}"`. */
const TEMPLATE_START = /\bf["']([\w:-]{4,})\{/g;

/** Tells whether `conf.py` makes names that start as this one does. */
const isMadeByConfig = (name: string, files: SiteFiles) =>
  Array.from(files.text('conf.py').matchAll(TEMPLATE_START)).some(([, start = '']) => name.startsWith(start));

const prefixOf = (label: string) => label.replace(/[/:].*/, '');

/** Returns what a build of Sphinx may supply. `labelsOf` gives the labels of all pages. */
export function gapsOf(
  config: Setting,
  extensions: readonly string[],
  labelsOf: (files: SiteFiles) => string[],
): { gaps: (Gap | false)[]; idGaps: (IdGap | false)[] } {
  const uses = (pattern: RegExp) => extensions.some((name) => pattern.test(name));
  const mapping = config.at('intersphinx_mapping');
  const needsPrefix = config.at('intersphinx_disabled_reftypes').texts.some((type) => type.endsWith('*'));
  const writesPages = uses(WRITES_PAGES) || config.at('setup').exists;
  const ownPrefixes = (files: SiteFiles) => new Set(labelsOf(files).map(prefixOf));
  const isInCode = (name: string, files: SiteFiles) =>
    uses(READS_CODE) && (name.startsWith('sphx_glr_') || files.once(namesInCode).has(name.replace('()', '')));
  const isAnyName = ({ kind, syntax }: Link) => kind === 'link' && (syntax === 'inline' || syntax === 'definition');
  return {
    gaps: [
      { reason: 'Sphinx makes that page', when: ({ link }) => MADE_BY_SPHINX.test(link.path) },
      config.at('setup').exists && {
        reason: 'conf.py may make the label',
        when: ({ link, files }) => (isAnyName(link) || link.syntax === 'ref') && isMadeByConfig(link.path, files),
      },
      // This comes after the cheaper ones, since it may read the whole package.
      {
        reason: 'it may name an object of the code',
        when: ({ link, files }) =>
          (isAnyName(link) && (isObject(link.path) || isInCode(link.path, files))) ||
          (link.syntax === 'ref' && isInCode(link.path.toLowerCase(), files)),
      },
      mapping.exists && {
        reason: 'another project may have the label',
        when: ({ link }) => link.syntax === 'ref' && (!needsPrefix || link.path.includes(':')),
      },
      {
        reason: 'an extension writes pages',
        when(miss) {
          const { link, path, files } = miss;
          const name = nameOf(path).replace(/\.(?:md|rst)$/, '');
          // The config may copy a page into the site, and the page of a module goes by the module's name.
          const isNamed = new RegExp(`['"/]${escapeRegExp(name)}\\.(?:md|rst)['"]`).test(files.text('conf.py'));
          const isOfModule = link.syntax === 'doc' && (isObject(name) || name === 'modules');
          // A label such as `syntax/roles` only looks like a path into a new folder.
          const isLabel = () =>
            isAnyName(link) && files.once(labelsOf).some((label) => label.startsWith(`${prefixOf(link.path)}/`));
          return link.kind !== 'image' && writesPages && ((isInNewFolder(miss) && !isLabel()) || isNamed || isOfModule);
        },
      },
      {
        reason: 'it leads out of the site',
        when: ({ link, inOwnSection }) => link.syntax === 'html' && link.path.startsWith('/') && !inOwnSection,
      },
    ],
    idGaps: [
      mapping.exists && {
        reason: 'another project may have that document',
        when: (id, { files }) => /[/:]/.test(id) && !files.once(ownPrefixes).has(prefixOf(id)),
      },
      {
        reason: 'an object of the code may have the id',
        when: (id, { files }) =>
          isObject(id) || /^(?:module|cmdoption|envvar|confval)-/.test(id) || isInCode(id, files),
      },
      {
        reason: 'reStructuredText that the page includes may make it',
        when: (id, page) => /\.rst\b/.test(page.text) && sphinxNames(page).some(({ name }) => docutilsId(name) === id),
      },
    ],
  };
}
