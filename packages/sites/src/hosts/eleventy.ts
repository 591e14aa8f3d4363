import {
  defineHost,
  folderOf,
  globsIn,
  type Lookup,
  matchesGlobs,
  nameOf,
  type Page,
  parentsOf,
  plainFolder,
  type Setting,
  type SiteFiles,
  scriptNames,
  splitDate,
  withoutIndex,
} from '../kit/index.ts';
import { EleventyScripts } from './eleventy-plugins.ts';

const TEMPLATE = /\.(?:md|html|njk|liquid|webc|11ty\.[cm]?js|hbs|ejs|pug)$/;
/** These commands write files into the built site too. */
const BUILD_TOOL = /^(?:sass|postcss|tailwindcss|esbuild|webpack|rollup|vite|parcel|gulp|pagefind|cp|node)$/;
const DATA_ENDINGS = ['.json', '.11tydata.json', '.11tydata.js', '.11tydata.cjs', '.11tydata.mjs'];

/** These files at the top of a repository are written for its visitors, although Eleventy builds them too. */
const PROJECT_FILE = /^(?:README|CHANGELOG|LICEN[CS]E|CODE_OF_CONDUCT|CONTRIBUTING|SECURITY|AGENTS|CLAUDE)\.md$/i;

const isProjectFile = (path: string, files: SiteFiles) =>
  PROJECT_FILE.test(path) && files.kind(path) === 'file' && !files.text(path).startsWith('---');

/** Returns a page's own permalink, that of the nearest folder's data file, or else the one for the whole site. */
function permalinkOf({ path, files, setting }: Page, sitewide: Setting | undefined): Setting {
  if (setting('permalink').exists) return setting('permalink');
  const inherited = parentsOf(path)
    .reverse()
    .flatMap((folder) => DATA_ENDINGS.map((ending) => `${folder}/${nameOf(folder)}${ending}`))
    .filter((data) => files.kind(data))
    .map((data) => files.settings(data).first('permalink'));
  return inherited.find(({ exists }) => exists) ?? sitewide ?? setting('permalink');
}

function route(page: Page, sitewide: Setting | undefined): string[] {
  if (/(?:^|\/)_(?:includes|data|layouts|site)\//.test(page.name)) return [];
  const names = page.stem.replace(/\.11ty$/, '').split('/');
  const undated = names.map((name) => splitDate(name).rest || name);
  // A page that is named like its folder is that folder's index.
  const own = withoutIndex(names.join('/'), ['index', ...names.slice(-2, -1)]).replace(/(?<=[^/])$/, '/');
  const permalink = permalinkOf(page, sitewide);
  if (permalink.value === false) return [];
  const stem = `/${[...names.slice(0, -1), undated.at(-1)].join('/')}`;
  const filled = permalink.text
    ?.replace(/\{\{\s*page\.filePathStem\s*\}\}/g, stem)
    .replace(/\{\{\s*page\.outputFileExtension\s*\}\}/g, 'html')
    .replace(/\{\{\s*page\.fileSlug\s*\}\}/g, undated.findLast((name) => name !== 'index') ?? '')
    .replace(/\{%.*%\}/g, '**')
    .replace(/\{\{.*?\}\}/g, '*');
  // A permalink that is all template could be any URL, and would excuse every link.
  if (filled && /^[^*]*\w/.test(filled)) return [filled];
  // A function most often has `a.html` written in place of `a/index.html`.
  return permalink.isComputed ? [own, `${stem}.html`] : [own];
}

/** Returns the folders and files that are copied to a place that the script spells out. */
function copiesIn(scripts: EleventyScripts, input: string, files: SiteFiles): { folder: string; url: string }[] {
  // A glob is served from the folder that it starts in.
  const fixed = (path: string) => plainFolder(path.replace(/\/?[^/]*[*{].*/, ''));
  // With a destination, what a glob finds loses its folders.
  const foldersOf = (glob: string) =>
    glob.includes('**')
      ? [
          ...new Set(
            files
              .under(fixed(glob))
              .filter(matchesGlobs([glob], { fromTop: true }))
              .map(folderOf),
          ),
        ]
      : [fixed(glob)];
  return scripts
    .calls('addPassthroughCopy')
    .map((call) => call.at(0))
    .flatMap((given) => {
      if (given.text) {
        const folder = fixed(given.text);
        return [input, '.'].includes(folder) ? [] : { folder, url: `/${folder}`.replace(`/${input}/`, '/') };
      }
      return given.children.flatMap(({ key, text }) =>
        text === undefined ? [] : foldersOf(key).map((folder) => ({ folder, url: plainFolder(`/${text}`) })),
      );
    });
}

/** Tells whether files may be copied from anywhere among the pages. */
const copiesAmongPages = (scripts: EleventyScripts) =>
  scripts.isOpen ||
  scripts.all.some((script) => script.first('templateFormats').exists) ||
  ['setTemplateFormats', 'addTemplateFormats'].some((name) => scripts.calls(name).length > 0) ||
  scripts.calls('addPassthroughCopy').some((call) => call.at(0).isComputed || /[*{]/.test(call.at(0).text ?? ''));

const IMAGE_FILE: Lookup = { by: 'file', when: ({ kind }) => kind === 'image' };

/** The plugin tries a template's path from the project's root, from the input folder, and then from the page. */
const bySource = (input: string): Lookup[] => [
  { by: 'file', when: ({ path }) => TEMPLATE.test(path) && !path.startsWith('..'), from: [input, '.'] },
  { by: 'file', when: TEMPLATE },
];

export default defineHost({
  name: 'eleventy',
  markers: ['.eleventy.js', '.eleventy.cjs', ...scriptNames('eleventy.config')],
  describe(site) {
    const { marker = '.eleventy.js' } = site;
    const config = site.settings(marker);
    const given = config.first('dir').at('input').text ?? config.calls('setInputDirectory')[0]?.at(0).text;
    const commands = site
      .settings('package.json')
      .at('scripts')
      .children.flatMap(({ text = '' }) => text.split(/[\s=]+/));
    const input = plainFolder(given ?? commands.find((_, index) => commands[index - 1] === '--input') ?? '.');
    const engine = config.first('markdownTemplateEngine');
    const isIgnored = matchesGlobs(globsIn(site.text('.eleventyignore')), { fromTop: true });
    const scripts = new EleventyScripts(site, marker);
    const literals = () => scripts.all.flatMap((each) => each.literals);
    const copiesAny = copiesAmongPages(scripts);
    const hasOtherTools = commands.some((word) => BUILD_TOOL.test(word));
    const paginates = (files: SiteFiles) =>
      files.under(input).some((path) => TEMPLATE.test(path) && files.text(path).includes('pagination'));
    const hasBase = scripts.plugin(/HtmlBasePlugin$/) !== undefined;
    const prefix = config.first('pathPrefix');
    const copies = copiesIn(scripts, input, site);
    const sitewide = scripts
      .calls('addGlobalData')
      .find((call) => call.at(0).text?.endsWith('permalink'))
      ?.at(1);
    const includes = `${input}/${config.first('dir').at('includes').text ?? '_includes'}`;
    return {
      syntax: {
        dialect: 'gfm',
        templates: engine.text === 'njk' ? 'jinja' : 'liquid',
        ids: scripts.ids,
        extensions: ['line-attributes', 'colon-fences'],
      },
      pages: [
        {
          folder: input,
          url: '/',
          files: TEMPLATE,
          copies: copiesAny,
          route: (page) => route(page, sitewide),
          excludes: (name) =>
            isIgnored(plainFolder(`${input}/${name}`)) || (input === '.' && isProjectFile(name, site)),
        },
      ],
      assets: copies,
      base: prefix.isComputed ? undefined : (prefix.text ?? '/'),
      exactUrls: true,
      trailingSlash: sitewide?.isComputed ? 'either' : undefined,
      lookups: [
        ...(scripts.plugin(/InputPathToUrlTransformPlugin$/) ? bySource(input) : []),
        ...(scripts.plugin(/eleventyImageTransformPlugin$/) ? [IMAGE_FILE] : []),
        // The plugin leaves the bare prefix as it is. Newer versions of the one for feeds bring it with them.
        { by: 'url', when: ({ path }) => path === prefix.text },
        { by: 'url', addsBase: hasBase ? 'always' : scripts.plugin(/plugin-rss /) !== undefined },
      ],
      redirects: (files) =>
        files
          .under(input)
          .filter((path) => path.endsWith('.md'))
          .flatMap((path) =>
            ['redirectFrom', 'redirect_from', 'aliases'].flatMap((key) => files.page(path).setting(key).texts),
          )
          .map((from) => ({ from })),
      gaps: [
        prefix.isComputed && {
          reason: 'the site lies below a prefix that the script works out',
          when: ({ link }) => link.path.startsWith('/') && !link.path.endsWith('.md'),
        },
        {
          reason: 'the config script names it',
          urls: /\.(?!md$)\w+$/,
          when: ({ url, files }) => files.once(literals).some((text) => text.includes(url.slice(1))),
        },
        {
          reason: 'the config script may copy or make it',
          when: ({ link, url, inOwnSection, files }) =>
            (scripts.isOpen || hasOtherTools || files.once(paginates)) &&
            link.path.startsWith('/') &&
            !link.path.endsWith('.md') &&
            !inOwnSection &&
            (url.lastIndexOf('/') > 0 || url.includes('.')),
        },
        {
          reason: 'a function may publish both pages as files',
          when: ({ link, from, files }) =>
            /^(?!\/).*\.html$/.test(link.path) &&
            permalinkOf(from, sitewide).isComputed &&
            files.kind(`${folderOf(from.path)}/${link.path.replace(/html$/, 'md')}`) === 'file',
        },
        input === '.' && {
          reason: 'Eleventy builds that file of the repository too',
          when: ({ url, files }) => isProjectFile(`${url.slice(1)}.md`, files),
        },
        {
          reason: 'it is copied from a package',
          when: ({ url }) =>
            copies.some((each) => each.folder.includes('node_modules') && each.url !== '/' && url.startsWith(each.url)),
        },
      ],
      suppliedIds: /^fn(?:ref)?\d/,
      layouts: [includes],
      components: { folders: [includes], plain: /^(?!include|render)/ },
      authoring: {
        shared: ['layout'],
        inherited: ['date', 'draft', 'templateEngineOverride'],
        link: () => ({ path: '/page/' }),
      },
      rewriter: scripts.isOpen ? 'the config script' : undefined,
    };
  },
});
