import {
  defineHost,
  dependenciesOf,
  folderOf,
  isIndexPage,
  type NavigationEntry,
  type Page,
  plainFolder,
  type Setting,
  splitLanguage,
  withoutIndex,
} from '../kit/index.ts';
import { appFolder, appKey, nextRedirect, nextRedirects, underSrc, withoutGroups } from './next-app.ts';

/** `---Label---`, `[Text](url)` and `...` are no names; `...folder` and `!page` hold one. */
const entriesIn = (meta: Setting): NavigationEntry<'meta'>[] =>
  meta.at('pages').children.flatMap((at) => {
    const [, mark] = /^(\.\.\.|!|)(?!z\.\.\.a|external:)(?:[\w(]|\.\.?\/)/.exec(at.text ?? '') ?? [];
    return mark === undefined ? [] : { at, syntax: 'meta', skip: mark.length };
  });

const languageOf = (path: string) => (/\.mdx?$/.test(path) ? splitLanguage(path.replace(/\.mdx?$/, ''))[1] : undefined);

const route = ({ stem }: Page) =>
  [splitLanguage(stem)[0], stem].map((each) => withoutIndex(withoutGroups(each), ['index']).replace(/\/$/, ''));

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
      pages: [...pages.map((each) => ({ ...each, copies: false, route })), appFolder(site)],
      assets: ['public'],
      lookups: [
        { by: 'file', when: ({ kind, path }) => (kind === 'image' || /\.mdx?$/.test(path)) && !path.startsWith('/') },
        { by: 'url' },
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
        needsTitle: true,
        extension: '.mdx',
        key: (beside) => appKey(beside) ?? ['{{slug}}', languageOf(beside.name)].filter(Boolean).join('.'),
        link: () => ({ path: './page.mdx' }),
        redirect: nextRedirect,
      },
      rewriter: 'the loader or the middleware',
    };
  },
});
