import {
  defineHost,
  dependenciesOf,
  folderOf,
  isIndexPage,
  isLocale,
  isRawHtml,
  type NavigationEntry,
  type Page,
  plainFolder,
  pluginsIn,
  type Setting,
  type SiteSource,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';
import {
  appFolder,
  appKey,
  middlewareOf,
  nextRedirect,
  nextRedirects,
  nextUrls,
  underSrc,
  withoutGroups,
} from './next-app.ts';
import { besideWithin, rewriterAmong } from './scripted.ts';

/** `---Label---`, `[Text](url)` and `...` are no names; `...folder` and `!page` hold one. */
const entriesIn = (meta: Setting): NavigationEntry<'meta'>[] =>
  meta.at('pages').children.flatMap((at) => {
    const [, mark] = /^(\.\.\.|!|)(?!z\.\.\.a|external:)(?:[\w(]|\.\.?\/)/.exec(at.text ?? '') ?? [];
    return mark === undefined ? [] : { at, syntax: 'meta', skip: mark.length };
  });

const languageOf = (path: string) => (/\.mdx?$/.test(path) ? splitLanguage(path.replace(/\.mdx?$/, ''))[1] : undefined);

const route = ({ stem }: Page) =>
  [splitLanguage(stem)[0], stem].map((each) => withoutIndex(withoutGroups(each), ['index']).replace(/\/$/, ''));

/** This fits a script that renders the pages of a loader, or gives them their components. */
const RENDERER = /\[\.\.\.\w+\]+\/page\.[jt]sx?$|(?:^|\/)mdx(?:-components)?\.[jt]sx?$/;

/** Tells whether the application resolves `./page.mdx`. It says nothing if its renderer is out of view. */
function linksSources(site: SiteSource): boolean | undefined {
  const beside = ['.', 'src', underSrc(site, 'components')].flatMap((folder) =>
    site.list(folder).map((name) => `${folder}/${name}`),
  );
  const renderers = [...site.under(underSrc(site, 'app')), ...beside].filter((path) => RENDERER.test(path));
  if (renderers.length === 0) return undefined;
  return renderers.some((path) => /(?:createRelativeLink|resolveHref|getPageByHref)\(/.test(site.text(path)));
}

export default defineHost<'meta'>({
  name: 'fumadocs',
  markers: ['source.config.ts', 'source.config.mjs', 'source.config.js', 'package.json'],
  describe(site) {
    const { marker = 'source.config.ts' } = site;
    if (marker === 'package.json' && !(site.kind('content/docs') && dependenciesOf(site).has('fumadocs-core')))
      return undefined;
    const config = site.settings(marker);
    const loaders = ['lib', 'src/lib', 'app', 'app/lib', 'src/app'].flatMap((folder) =>
      ['source.ts', 'source.tsx', 'source/index.ts'].map((name) => `${folder}/${name}`),
    );
    const bases = loaders
      .filter((path) => site.kind(path))
      .flatMap((path) =>
        site
          .settings(path)
          .find('baseUrl')
          .flatMap(({ text }) => text ?? []),
      );
    const folders = config.find('dir').flatMap(({ texts }) => texts.map(plainFolder));
    const docs = plainFolder(config.calls('defineDocs')[0]?.at(0, 'dir').text ?? 'content/docs');
    const beside = site
      .list('content')
      .map((name) => `content/${name}`)
      .filter((path) => site.kind(path) === 'folder' && !docs.startsWith(`${path}/`));
    const others = [...new Set([...folders, ...beside])]
      .filter((folder) => folder !== docs)
      .map((folder) => ({ folder, url: folder.replace(/.*\/|^/, '/') }));
    const pages = [
      { folder: docs, url: bases.find((base) => !others.some(({ url }) => url === base)) ?? '/docs' },
      ...others,
    ];
    const { urls, link } = nextUrls(site, [
      ...pages.map((each) => ({ ...each, copies: false, route })),
      appFolder(site),
    ]);
    const takesSources = linksSources(site) !== false;
    const plugins = pluginsIn(...config.find('remarkPlugins'), ...config.find('rehypePlugins'));
    const hasOwnUrls = loaders.some(
      (path) => site.kind(path) && ['url', 'slugs'].some((key) => site.settings(path).first(key).exists),
    );
    const unseen = hasOwnUrls || bases.length === 0 ? 'the loader' : middlewareOf(site) && 'the middleware';
    return {
      syntax: {
        dialect: 'mdx',
        extensions: [
          'bracket-ids',
          'include-elements',
          'colon-fences',
          config.imports.includes('remark-math') && 'math',
        ],
        linkTags: { Card: { argument: 'href' }, Link: { argument: 'href' } },
      },
      ...urls,
      assets: ['public'],
      lookups: [
        {
          by: 'file',
          for: ['inline', 'definition'],
          when: ({ kind, path }) => kind === 'image' && !path.startsWith('/'),
        },
        {
          by: 'file',
          when: (each) => takesSources && !isRawHtml(each) && /^\..*\.mdx?$/.test(each.path),
          places: besideWithin,
        },
        link,
        { by: 'url', when: isRawHtml },
        { by: 'file', for: ['include'] },
        { by: 'file', for: ['meta'], endings: ['.mdx', '.md', '/index.mdx', '/index.md', ''], folders: true },
      ],
      languageOf,
      redirects: (files) => [
        ...nextRedirects(files),
        ...[...new Set(files.under(docs).flatMap((path) => languageOf(path) ?? []))].map((language) => ({
          from: `/${language}/*`,
          to: '/:splat',
        })),
      ],
      navigation: (files) =>
        files
          .under(docs)
          .filter((path) => path.endsWith('/meta.json'))
          .map((path) => ({
            path,
            wholePages: true,
            ownFolder: true,
            entries: entriesIn,
            entryFor: ({ link }, { text }) => (/^[.!]/.test(text ?? '') ? undefined : link),
          })),
      gaps: [
        dependenciesOf(site).has('fumadocs-openapi') && {
          reason: 'it may be made from an API description',
          when: ({ url, path, files }) =>
            /api|reference/i.test(url) &&
            files.list(folderOf(path)).every((name) => name === 'meta.json' || isIndexPage(name)),
        },
      ],
      suppliedIds: /^(?:user-content-fn|footnote-label$)/,
      components: {
        folders: [underSrc(site, 'components')],
        aliases: { '@/': site.kind('src') ? 'src' : '.' },
        titled: /^(?:Accordion|Tab)$/,
        plain:
          /^(?:Callout|Cards?|Tabs|Accordions|Steps?|Files?|Folder|Banner|ImageZoom|Image|Link|InlineTOC|(?:Dynamic)?CodeBlock.*|Mermaid)$/,
      },
      authoring: {
        translations: { isLanguage: isLocale },
        needsTitle: true,
        extension: '.mdx',
        key: (beside) => appKey(beside) ?? ['{{slug}}', languageOf(beside.name)].filter(Boolean).join('.'),
        link: () => ({ path: takesSources ? './page.mdx' : '/page' }),
        redirect: nextRedirect,
      },
      rewriter: unseen ?? rewriterAmong(plugins, site),
    };
  },
});
