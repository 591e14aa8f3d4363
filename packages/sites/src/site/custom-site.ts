import { paths, type SiteConfig } from '@kblint/core';
import type { AssetFolder, Lookup, Page, PageFolder, SiteDescription } from '../description.ts';
import { tocIds } from '../hosts/mkdocs-ids.ts';
import { nextRedirects } from '../hosts/next-app.ts';
import { VUE_IDS } from '../hosts/vitepress.ts';
import { wildcardPattern } from '../resolve/urls.ts';

// A site that the config describes under `sites`, or that is inferred in the same terms.

const PAGE = /\.(?:mdx?|markdown|mdoc|html?|njk|liquid|astro|[jt]sx)$/;
const withoutIndex = (stem: string) => stem.replace(/(?:^|\/)(?:_?index|readme|\+?page)$/i, '');

/** The path, then what generators commonly make of it. */
function route(page: Page): string[] {
  const own = withoutIndex(page.stem);
  const tidied = own.replace(/(?<=^|\/)(?:\d+[-_.](?=\D)|\([^/]*\)\/)/g, '');
  const dated = own.replace(/(?<=^|\/)(\d{4})-(\d\d)-(\d\d)-/, '$1/$2/$3/');
  const given = ['slug', 'permalink', 'url', 'aliases', 'redirect_from'].flatMap((key) => page.setting(key).texts);
  const moved = given.flatMap((url) => (url.startsWith('/') ? url : [url, paths.join(paths.dirname(`/${own}`), url)]));
  const undated = own.replace(/(?<=^|\/)\d{4}-\d\d-\d\d-/, '');
  return [own === page.stem ? own : `${own}/`, page.stem, tidied, tidied.toLowerCase(), dated, undated, ...moved];
}

const IDS = { github: 'github', loose: 'loose', 'python-markdown': tocIds(undefined, ''), vitepress: VUE_IDS } as const;

const LOOKUPS: Readonly<Record<NonNullable<SiteConfig['links']>[number], readonly Lookup[]>> = {
  file: [
    { by: 'file', when: /\.\w+$/ },
    {
      by: 'file',
      when: /^(?!\/)/,
      drops: /\.html$/,
      endings: ['.md', '.mdx', '/index.md', '/index.mdx', '/README.md'],
      folders: true,
    },
  ],
  // The router of an application may start a relative link at the top.
  url: [{ by: 'url' }, { by: 'url', from: 'top', when: /^[^./]+\// }],
  name: [
    {
      by: 'name',
      when: /^[^/]+$/,
      drops: /\.mdx?$/,
      names: ({ stem }) => [paths.basename(`/${stem}`).replace(/^\d+[-_.](?=\D)/, ''), paths.basename(`/${stem}`)],
      key: (name) => name.toLowerCase(),
      for: ['inline', 'definition', 'wiki'],
    },
  ],
};

/** The routes of an application around the pages, which its script files make. One that takes any path serves the pages. */
function routeFolders({ pages }: SiteConfig): PageFolder[] {
  const above = pages.split('/').map((_, index, names) => names.slice(0, index));
  return above.flatMap((names) =>
    ['pages', 'src/pages', 'app', 'src/app', 'src/routes'].map((name) => ({
      folder: [...names, name].join('/'),
      url: '/',
      files: /\.(?:[jt]sx?|astro|svelte|vue)$/,
      copies: false,
      route: ({ stem }) =>
        stem.includes('[...')
          ? []
          : withoutIndex(stem)
              .replace(/\([^/]*\)\//g, '')
              .replace(/\[\w+\]/g, '*'),
    })),
  );
}

function assetsOf({ assets = [] }: SiteConfig): (string | AssetFolder)[] {
  return Array.isArray(assets) ? assets : Object.entries(assets).map(([folder, url]) => ({ folder, url }));
}

/** Describes one of the entries. The others are served beside it, so that links between them are followed. */
export function describeCustomSite(own: SiteConfig, all: readonly SiteConfig[]): SiteDescription {
  const { dialect = 'gfm', templates, extensions = [], ids = 'github', links = ['file', 'url'] } = own;
  const folderOf = ({ pages, url = '/', fallback }: SiteConfig): PageFolder => ({
    folder: pages,
    url,
    files: PAGE,
    route,
    fallback,
  });
  const generated = all.flatMap((each) => each.generated ?? []).map(wildcardPattern);
  return {
    syntax: {
      dialect,
      templates,
      ids: IDS[ids],
      extensions: ['heading-ids', 'comment-ids', 'bracket-ids', ...extensions],
    },
    pages: [own, ...all.filter((each) => each !== own && !(each.fallback && each.url === own.url))]
      .map(folderOf)
      .concat(routeFolders(own)),
    assets: all.flatMap(assetsOf),
    address: own.address,
    trailingSlash: 'either',
    redirects: nextRedirects,
    authoring: { shared: ['layout'] },
    lookups: links.flatMap((way) => LOOKUPS[way]),
    gaps: [
      { reason: 'the config lists it as generated', when: ({ url }) => generated.some((pattern) => pattern.test(url)) },
      {
        reason: 'it lies outside the pages that the site is known to have',
        when: ({ link, url, inOwnSection }) =>
          link.path.startsWith('/') &&
          !inOwnSection &&
          !all.some((each) => url.startsWith(each.url ?? '/') && (each.url ?? '/') !== '/') &&
          (url.lastIndexOf('/') > 0 || (own.url ?? '/') !== '/' || paths.extension(url) !== ''),
      },
    ],
    suppliedIds: /^(?:user-content-)?fn(?:ref)?[-:\d]/,
    components: { folders: ['src/components', 'components', 'app/components'], aliases: { '@/': 'src', '~/': 'src' } },
  };
}
