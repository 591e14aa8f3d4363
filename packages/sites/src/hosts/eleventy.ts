import {
  defineHost,
  globsIn,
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

const DATA_ENDINGS = ['.json', '.11tydata.json', '.11tydata.js', '.11tydata.cjs', '.11tydata.mjs'];

/** Returns a page's own permalink, or that of the nearest folder's data file. */
function permalinkOf({ path, files, setting }: Page): Setting {
  if (setting('permalink').exists) return setting('permalink');
  const inherited = parentsOf(path)
    .reverse()
    .flatMap((folder) => DATA_ENDINGS.map((ending) => `${folder}/${nameOf(folder)}${ending}`))
    .filter((data) => files.kind(data))
    .map((data) => files.settings(data).first('permalink'));
  return inherited.find(({ exists }) => exists) ?? setting('permalink');
}

function route(page: Page): string[] {
  if (/(?:^|\/)_(?:includes|data|layouts|site)\//.test(page.name)) return [];
  const names = page.stem
    .replace(/\.11ty$/, '')
    .split('/')
    .map((name) => splitDate(name).rest || name);
  const stem = names.join('/');
  // A page that is named like its folder is that folder's index.
  const own = withoutIndex(stem, ['index', ...names.slice(-2, -1)]).replace(/(?<=[^/])$/, '/');
  const permalink = permalinkOf(page);
  if (permalink.value === false) return [];
  const filled = permalink.text
    ?.replace(/\{\{\s*page\.filePathStem\s*\}\}/g, `/${stem}`)
    .replace(/\{\{\s*page\.fileSlug\s*\}\}/g, own.split('/').at(-2) ?? '')
    .replace(/\{%.*%\}/g, '**')
    .replace(/\{\{.*?\}\}/g, '*');
  // A permalink that is all template could be any URL, and would excuse every link.
  return filled && /^[^*]*\w/.test(filled) ? [filled] : [own, `${page.stem}/`];
}

function copiesIn(config: Setting, input: string): { folder: string; url: string }[] {
  // A glob is served from the folder that it starts in.
  const fixed = (path: string) => path.replace(/^\.\//, '').replace(/\/?[^/]*[*{].*/, '');
  return config
    .calls('addPassthroughCopy')
    .map((call) => call.at(0))
    .flatMap((given) => {
      if (given.text) return { folder: fixed(given.text), url: `/${fixed(given.text)}`.replace(`/${input}/`, '/') };
      return given.children.flatMap(({ key, text }) =>
        text === undefined ? [] : { folder: fixed(key), url: `/${text}` },
      );
    });
}

export default defineHost({
  name: 'eleventy',
  markers: ['.eleventy.js', '.eleventy.cjs', ...scriptNames('eleventy.config')],
  describe(site) {
    const config = site.settings(site.marker ?? '.eleventy.js');
    const given = config.first('dir').at('input').text ?? config.calls('setInputDirectory')[0]?.at(0).text;
    const commands = site
      .settings('package.json')
      .at('scripts')
      .children.flatMap(({ text = '' }) => text.split(/[\s=]+/));
    const input = plainFolder(given ?? commands.find((_, index) => commands[index - 1] === '--input') ?? '.');
    const engine = config.first('markdownTemplateEngine');
    const isIgnored = matchesGlobs(globsIn(site.text('.eleventyignore')), { fromTop: true });
    const literals = (files: SiteFiles) =>
      [config, ...config.imports.filter((path) => path.startsWith('./')).map((path) => files.settings(path))].flatMap(
        (each) => each.literals,
      );
    const copies = copiesIn(config, input);
    const includes = `${input}/${config.first('dir').at('includes').text ?? '_includes'}`;
    return {
      syntax: {
        dialect: 'gfm',
        templates: engine.text === 'njk' ? 'jinja' : 'liquid',
        ids: 'loose',
        extensions: ['line-attributes', 'colon-fences'],
      },
      pages: [
        {
          folder: input,
          url: '/',
          files: /\.(?:md|html|njk|liquid|webc|11ty\.[cm]?js|hbs|ejs|pug)$/,
          route,
          excludes: (name) => isIgnored(plainFolder(`${input}/${name}`)),
        },
      ],
      assets: copies,
      base: config.first('pathPrefix').text,
      addsBase: true,
      trailingSlash: 'either',
      lookups: [{ by: 'url' }, { by: 'file', when: /\.\w+$/ }, { by: 'file', when: /\.\w+$/, from: [input, '.'] }],
      redirects: (files) =>
        files
          .under(input)
          .filter((path) => path.endsWith('.md'))
          .flatMap((path) =>
            ['redirectFrom', 'redirect_from', 'aliases'].flatMap((key) => files.page(path).setting(key).texts),
          )
          .map((from) => ({ from })),
      gaps: [
        config.first('pathPrefix').isComputed && {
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
          when: ({ link, url, inOwnSection }) =>
            link.path.startsWith('/') &&
            !link.path.endsWith('.md') &&
            !inOwnSection &&
            (url.lastIndexOf('/') > 0 || url.includes('.')),
        },
        {
          reason: 'it is copied from a package',
          when: ({ url }) =>
            copies.some(
              (each) =>
                each.folder.includes('node_modules') && each.url !== '/' && url.startsWith(each.url.replace('//', '/')),
            ),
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
      rewriter: 'the config script',
    };
  },
});
