import { type AssetFolder, defineHost, type Page, type Setting, type SiteFiles } from '../kit/index.ts';

/** A page's own, or that of the nearest folder's data file. */
function permalinkOf(page: Page): Setting {
  const folders = Array.from(
    page.path.matchAll(/([^/]+)\//g),
    ({ 0: whole, 1: name, index }) => page.path.slice(0, index + whole.length) + name,
  ).reverse();
  const data = folders.flatMap((stem) =>
    ['.json', '.11tydata.json', '.11tydata.js', '.11tydata.cjs', '.11tydata.mjs'].map((ending) => stem + ending),
  );
  const inherited = () =>
    data
      .filter((path) => page.files.kind(path))
      .map((path) => page.files.settings(path).first('permalink'))
      .find(({ exists }) => exists);
  return page.setting('permalink').exists ? page.setting('permalink') : (inherited() ?? page.setting('permalink'));
}

function route(page: Page): string[] {
  if (/(?:^|\/)_(?:includes|data|layouts|site)\//.test(page.name)) return [];
  const stem = page.stem.replace(/\.11ty$/, '').replace(/(?<=^|\/)\d{4}-\d\d-\d\d-/, '');
  const own = `${stem}/`.replace(/(?<=^|\/)(?:index\/|([^/]+\/)\1)$/, '$1');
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

function copiesIn(config: Setting, input: string): AssetFolder[] {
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
  markers: [
    '.eleventy.js',
    '.eleventy.cjs',
    ...['js', 'mjs', 'cjs', 'ts'].map((ending) => `eleventy.config.${ending}`),
  ],
  describe(site) {
    const config = site.settings(site.marker ?? '.eleventy.js');
    const given = config.first('dir').at('input').text ?? config.calls('setInputDirectory')[0]?.at(0).text;
    const input =
      (given ?? /--input[= ]([\w./-]+)/.exec(site.text('package.json'))?.[1] ?? '.').replace(/^\.\/|\/$/g, '') || '.';
    const engine = config.first('markdownTemplateEngine');
    const ignored =
      site
        .text('.eleventyignore')
        .match(/^[^#!\s*]+$/gm)
        ?.map((name) => name.replace(/^\.?\/|\/$/g, '')) ?? [];
    const own = site.text(site.marker ?? '');
    const scripts = (files: SiteFiles) =>
      Array.from(own.matchAll(/["'](\.\/[^"']+\.[cm]?[jt]s)["']/g), ([, path = '']) => files.text(path)).join() + own;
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
          excludes: (name) => ignored.some((each) => `${input}/${name}/`.replace(/^\.\//, '').startsWith(`${each}/`)),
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
          when: ({ url, files }) => files.once(scripts).includes(url.slice(1)),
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
                each.folder.includes('node_modules') &&
                each.url !== '/' &&
                url.startsWith(each.url?.replace('//', '/') ?? ''),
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
