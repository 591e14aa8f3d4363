import { defineHost, githubSlug, type Lookup, type Miss, type Page, type Slugs } from '../kit/index.ts';
import { authoringOf, menuEntry } from './hugo-authoring.ts';
import { FORMATS, HugoConfig } from './hugo-config.ts';
import { contentOf, logicalPath, urlKey } from './hugo-routes.ts';

const slugOf = (text: string) => githubSlug(text.trim()).replace(/\p{M}/gu, '');

/** Older versions make the slug from the source, and a setting drops accents. */
const IDS: Slugs = {
  slug: (title) => githubSlug(title.trim()),
  aliases: (title, source) => [title, source, title.normalize('NFD'), title.replace(/-{2,}/g, '')].map(slugOf),
  repeatSeparator: '-',
};

const REF = { argument: ['', 'path'], syntax: 'ref', unless: ['lang', 'outputFormat'] };
const withFormats = (...names: string[]) => names.flatMap((name) => FORMATS.map((format) => `${name}.${format}`));

/** Whether a content adapter above a missing page makes such paths, as far as its `"path"` spells them out. */
function isAdapted({ path, files }: Miss): boolean {
  return Array.from(path.matchAll(/\//g), ({ index }) => `${path.slice(0, index)}/_content.gotmpl`).some((adapter) => {
    const fixed = files.kind(adapter) && /"path"\s*\(printf\s+"([^"]*)"/.exec(files.text(adapter))?.[1]?.split(/%\w/);
    return files.kind(adapter) && (fixed || []).every((piece) => path.includes(piece));
  });
}

export default defineHost({
  name: 'hugo',
  markers: [
    ...withFormats('hugo', 'config/_default/hugo', 'config/_default/config', 'config'),
    'archetypes/default.md',
    'layouts/_default',
    'layouts/shortcodes',
    '.hugo_build.lock',
  ],
  describe(site) {
    // Other tools have a `config.toml` too.
    if (/^config\.\w+$/.test(site.marker ?? '') && !/^\s*"?baseurl"?\s*[:=]/im.test(site.text(site.marker ?? '')))
      return undefined;
    if (
      /^config\.\w+$/.test(site.marker ?? '') &&
      !site.list('.').some((name) => /^(?:content|layouts|themes|archetypes)/.test(name))
    )
      return undefined;
    const config = new HugoConfig(site);
    const languages = [...config.languages.keys(), 'en'];
    const module = config.get('module');
    const hasTheme = config.get('theme') !== undefined || module?.at('imports').exists;
    const themes = site.list('themes').map((name) => `themes/${name}`);
    const layouts = ['.', ...themes].map((folder) => `${folder}/layouts`);
    const hook = layouts
      .flatMap((each) => [`${each}/_markup/render-link.html`, `${each}/_default/_markup/render-link.html`])
      .find((path) => site.kind(path));
    const mounts = (module?.find('mounts') ?? []).flatMap(({ children }) => children);
    const mounted = (kind: string, own: boolean) =>
      mounts.filter(
        (each) =>
          each.at('target').text?.startsWith(kind) &&
          own ===
            (site.kind(each.at('source').text ?? '') === 'folder' &&
              each.ancestors.every(({ key }) => key !== 'imports')),
      );
    const urlOf = (mount: (typeof mounts)[number]) => mount.at('target').text?.replace(/^\w+\/?/, '/') ?? '/';
    const goldmark = config.get('markup')?.at('goldmark');
    const taxonomies = config.get('taxonomies')?.children.flatMap(({ text }) => text ?? []) ?? ['tags', 'categories'];
    const endings = (from: Page) => {
      const suffixes = [logicalPath(from, languages)[1], undefined, ...languages].map((each) =>
        each ? `.${each}.md` : '.md',
      );
      return [
        '',
        ...[...new Set(suffixes), '.html', '.markdown', '.adoc'].flatMap((suffix) => [
          suffix,
          `/index${suffix}`,
          `/_index${suffix}`,
        ]),
      ];
    };
    const page = { by: 'file', drops: /\.md$/, endings, ignoresCase: true, folders: true } as const;
    const asRef = (more: Pick<Lookup, 'for' | 'when'>): Lookup[] => [
      { ...page, ...more },
      { ...page, ...more, from: 'top' },
      { ...page, ...more, from: 'parent' },
    ];
    return {
      syntax: {
        dialect: 'goldmark',
        templates: 'go',
        ids: IDS,
        extensions: [
          'callouts',
          goldmark?.at('renderer', 'hardWraps').value === true && 'line-breaks',
          goldmark?.at('extensions', 'passthrough').exists && 'math',
          goldmark?.at('parser', 'autoDefinitionTermID').value === true && 'term-ids',
        ],
        linkTags: { ref: REF, relref: REF, figure: { argument: 'src', kind: 'image' } },
      },
      pages: [
        ...contentOf(site, config, languages),
        ...[...layouts, 'archetypes'].map((folder) => ({ folder, syntax: { templates: 'jinja' as const } })),
      ],
      assets: [
        'static',
        ...(config.get('staticDir')?.texts ?? []),
        'assets',
        ...themes.map((each) => `${each}/static`),
        ...mounted('static', true).map((each) => ({ folder: each.at('source').text ?? '', url: urlOf(each) })),
      ],
      address: config.get('baseURL')?.text,
      base: config.get('baseURL')?.text,
      urlKey,
      lookups: [
        ...asRef({ for: ['ref'] }),
        {
          by: 'name',
          for: ['ref'],
          when: /^[^/]+$/,
          drops: /\.md$/,
          key: urlKey,
          names: (each) =>
            (logicalPath(each, languages)[1] ?? 'en') === 'en'
              ? [logicalPath(each, languages)[0].replace(/.*\//, '')]
              : [],
        },
        { by: 'url', when: /(?<!\.md)$/ },
        // A render hook, which any theme may have, reads a link as `ref` does.
        ...asRef({
          when: ({ path }) => path.endsWith('.md') || hook !== undefined || hasTheme === true || languages.length > 2,
        }),
        { by: 'file' },
        { by: 'file', from: ['static', 'assets'], when: /\.\w+$/ },
      ],
      navigation: () =>
        config.files
          .filter(({ key, language }) => !language && /^(?:|menus?)$/.test(key))
          .map(({ path, key }) => ({
            path,
            entries: (settings) =>
              settings.all().flatMap((at) => {
                const menu = at.ancestors.find((each) => /^menus?$/.test(each.key));
                // Another language's entries are about its own pages.
                const isOwn = menu ? !menu.parent?.parent : key.startsWith('menu');
                const syntax = { pageref: 'ref', url: 'site-url' }[at.key.toLowerCase()];
                return isOwn && syntax && at.parent?.parent?.isList ? { at, syntax } : [];
              }),
            entryFor: (page, beside) => menuEntry(site, page, beside),
          })),
      gaps: [
        {
          reason: 'Hugo makes that page',
          urls: /\/page\/\d+$|\/(?:index\.(?:xml|json)|sitemap\.xml|robots\.txt|404\.html)$/,
        },
        {
          reason: 'Hugo makes the pages of a taxonomy',
          when: ({ url }) => url.split('/', 3).some((name) => taxonomies.includes(name.replace(/\.md$/, ''))),
        },
        hook !== undefined && {
          reason: `the link hook "${hook.replace('./', '')}" knows the word`,
          form: 'links whose destination is a keyword',
          when: ({ link, files }) => /^[\w-]+$/.test(link.path) && files.text(hook).includes(`"${link.path}"`),
        },
        { reason: 'a content adapter may make it', when: isAdapted },
        {
          reason: 'a module supplies that content',
          when: ({ url }) =>
            [...mounted('content', false), ...mounted('static', false)].some(
              (each) =>
                url.startsWith(urlOf(each).replace(/\.\w+$/, '')) &&
                (urlOf(each) !== '/' || each.at('target').text === 'content'),
            ),
        },
        hasTheme && {
          reason: 'a theme or module may supply it',
          when: ({ link, inOwnSection }) =>
            link.syntax !== 'ref' &&
            !link.path.endsWith('.md') &&
            /^\/|^site-url/.test(link.path[0] === '/' ? '/' : link.syntax) &&
            !inOwnSection,
        },
      ],
      suppliedIds: /^fn(?:ref\d*)?:/,
      layouts,
      components: {
        folders: layouts.flatMap((each) =>
          ['shortcodes', '_shortcodes', 'partials', '_partials'].map((name) => `${each}/${name}`),
        ),
        // Hugo's own, then those of Docsy, Hextra, Book and Relearn.
        plain:
          /^(?:ref|relref|figure|highlight|youtube|vimeo|instagram|tweet|x|gist|param|qr|details|comment|alert|pageinfo|tabpane|tabs?|cardpane|cards?|imgproc|callout|hint|notice|note|warning|tip|expand|columns|button|mermaid|katex|icon|badge|children|steps|filetree\/.*|blocks\/(?:lead|link-down))$/,
      },
      authoring: authoringOf(languages),
      rewriter: hook ? `the link hook "${hook.replace('./', '')}"` : hasTheme ? "the theme's link hook" : undefined,
    };
  },
});
