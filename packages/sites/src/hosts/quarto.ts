import {
  cellLabelsIn,
  defineHost,
  folderOf,
  isInNewFolder,
  type Lookup,
  matchesGlobs,
  type NavigationEntry,
  type Page,
  type Setting,
  smartPunctuation,
} from '../kit/index.ts';
import { headingsIn } from './headings.ts';

const INPUT = /\.(?:qmd|md|ipynb|[Rr]md)$/;
/** Quarto renders no file or folder whose name starts so. */
const HIDDEN = /(?:^|\/)[_.]/;
/** This fits the id in `{#fig-tides width=50%}`. */
const WRITTEN_ID = /(?<=\{(?:[^{}\n]*\s)?#)[^\s{}]+/g;

/** Pandoc keeps dots, and drops all before the first letter. */
const slug = (title: string) =>
  smartPunctuation(title)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\s_.-]/gu, '')
    .trim()
    .replace(/\s+/g, '-')
    .replace(/^\P{L}+/u, '') || 'section';

/** In a book, `@sec-moon` and `#sec-moon` lead to whichever chapter has that id. */
const IN_ANY_CHAPTER: Lookup = {
  by: 'name',
  for: ['ref', 'inline', 'definition'],
  when: /^$/,
  isLabel: true,
  names: ({ text }) => [
    ...(text.match(WRITTEN_ID) ?? []),
    ...cellLabelsIn(text),
    ...headingsIn(text).map((title) => slug(title.replace(/\{.*/, ''))),
  ],
};

function route(page: Page): string[] | undefined {
  if (HIDDEN.test(page.name)) return undefined;
  const output = page.setting('output-file').text?.replace(/\.html$/, '');
  const stem = output ? `${folderOf(page.name)}/${output}` : page.name.replace(INPUT, '');
  const aliases = page
    .setting('aliases')
    .texts.map((url) => (url.startsWith('/') ? url : `${folderOf(page.name)}/${url}`));
  return [`${stem}.html`, ...aliases];
}

const LISTS = /^(?:chapters|appendices|sidebar|navbar|page-footer)$/;

/** An entry is the path of an input in one of the lists. A label and a glob are none. */
const entriesIn = (config: Setting): NavigationEntry[] =>
  config
    .all()
    .filter(({ text = '', key }) => INPUT.test(text) && !text.includes('*') && key !== 'text' && key !== 'title')
    .filter(({ ancestors }) => ancestors.some(({ key }) => LISTS.test(key)))
    .map((at) => ({ at, syntax: 'nav' }));

export default defineHost({
  name: 'quarto',
  markers: ['_quarto.yml', '_quarto.yaml'],
  describe(site) {
    const { marker = '_quarto.yml' } = site;
    const config = site.settings(marker);
    const isBook = config.at('book').exists || config.at('project', 'type').text === 'book';
    const targets = isBook ? entriesIn(config).flatMap(({ at }) => at.texts) : config.at('project', 'render').texts;
    const isTarget = matchesGlobs(targets.length > 0 ? targets : ['*', '!**/README.md'], { fromTop: true });
    const output = config.at('project', 'output-dir').text ?? (isBook ? '_book' : '_site');
    const address = config.first('site-url').text;
    return {
      syntax: { dialect: 'pandoc', ids: { slug, repeatSeparator: '-' }, extensions: ['quarto-references', 'math'] },
      pages: [
        {
          folder: '.',
          url: '/',
          files: INPUT,
          route,
          excludes: (name) =>
            name.startsWith(`${output}/`) || (name.endsWith('.md') && !isTarget(name) && !/(?:^|\/)_[^/]*$/.test(name)),
        },
      ],
      address,
      exactUrls: true,
      lookups: [
        ...(isBook ? [IN_ANY_CHAPTER] : []),
        { by: 'file', for: ['inline', 'definition', 'html', 'include'] },
        // Pandoc gives an image without an ending the default one of the format.
        { by: 'file', when: ({ kind }) => kind === 'image', endings: ['.png'] },
        { by: 'url' },
        { by: 'file', for: ['nav', 'include'], from: 'top' },
      ],
      navigation: (files) =>
        files
          .list('.')
          .filter((name) => /^_quarto(?:-.+)?\.ya?ml$/.test(name))
          .map((path) => ({ path, entries: entriesIn })),
      gaps: [
        {
          reason: 'Quarto makes it',
          urls: /\/(?:index\.xml|sitemap\.xml|search\.json)$|\/site_libs\/|_files\/figure-/,
        },
        config.at('project', 'pre-render').exists && {
          reason: 'a script that runs before the build may write it',
          when: (miss) => isInNewFolder(miss) || miss.link.kind === 'include',
        },
      ],
      suppliedIds:
        /^(?:fn(?:ref)?\d+|footnotes|refs|ref-.+|cb\d+(?:-\d+)?|listing(?:-.+)?|category=.*|quarto-.+|title-block-header)$/,
      idGaps: [
        {
          reason: 'a cell numbers its figures and tables as it runs',
          when: (id, { text }) => /-\d+$/.test(id) && cellLabelsIn(text).includes(id.replace(/-\d+$/, '')),
        },
      ],
    };
  },
});
