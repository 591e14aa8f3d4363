import { type FileContext, paths, type Workspace } from '@kblint/core';
import { foldName } from '../links/names.ts';
import { basePathOf, routeKey, routingMatter } from '../links/urls.ts';
import { siteView, strings } from './site.ts';

export const CONFIG_FILES = ['hugo', 'config/_default/hugo', 'config/_default/config'].flatMap((name) =>
  ['toml', 'yaml', 'yml', 'json'].map((format) => `${name}.${format}`),
);

/** The values of a key, in any of the formats and at any depth. */
export const valuesOf = (key: string, text = ''): string[] =>
  Array.from(
    text.matchAll(new RegExp(`^[ \\t-]*"?${key}"?[ \\t]*[:=][ \\t]*["']?([^"'\\s,]+)`, 'gim')),
    ([, value = '']) => value,
  );

/** Hugo's settings may be spread over many files in three formats, and only a few plain facts are needed of them. */
export const configOf = siteView((workspace, { root }) => {
  const inRoot = [...(workspace.list(root)?.keys() ?? [])].filter((name) => /^(?:hugo|config)\.\w+$/.test(name));
  const files = [...inRoot.map((name) => paths.join(root, name)), ...workspace.filesUnder(paths.join(root, 'config'))];
  const text = files.map((path) => `[${paths.basename(path)}\n${workspace.readText(path) ?? ''}`).join('\n');
  const has = (key: string) => new RegExp(`^[[ \\t"]*${key}\\b`, 'im').test(text);
  const sources = valuesOf('source', text);
  const contentFolders = [
    ...valuesOf('contentDir', text),
    ...sources.filter((name) => name.startsWith('content')),
    'content',
  ];
  const patterns = text.matchAll(/^[ \t]*["']?([\w/-]+)["']?[ \t]*[:=][ \t]*["']?(?:\/?[\w-]+\/)*\/?:[a-z\d]/gm);
  return {
    base: basePathOf(valuesOf('baseURL', text)[0]),
    contentFolders: contentFolders.map((name) => paths.join(root, name)).sort((a, b) => b.length - a.length),
    staticFolders: ['static', ...valuesOf('staticDir', text), 'assets'].map((name) => paths.join(root, name)),
    /** The sections whose URLs follow a pattern. */
    movedSections: new Set(Array.from(patterns, ([, section = '']) => section)),
    /** A theme, a module or another language may add URLs outside the site's own sections. */
    isOpen: has('theme') || has('module') || has('languages') || has('permalinks') || has('taxonomies'),
    /** Pages come from elsewhere too. */
    mountsContent:
      valuesOf('target', text).filter((name) => name.startsWith('content')).length >
      sources.filter((name) => name.startsWith('content')).length,
    hasLinkHook: workspace.filesUnder(paths.join(root, 'layouts')).some((path) => path.endsWith('render-link.html')),
    hasUglyUrls: valuesOf('uglyURLs', text).includes('true'),
  };
});

export function contentRootOf({ site, path }: Pick<FileContext, 'site' | 'path'>, workspace: Workspace): string {
  const declared = configOf(workspace, site).contentFolders.find((folder) => paths.isInside(folder, path));
  const [top = ''] = paths.relative(site.root, path).split('/');
  return declared ?? (site.marker ? paths.join(site.root, top) : site.root);
}

const PAGE = /(?:\.[a-z]{2}(?:-[a-z]{2,4})?)?\.(?:md|markdown|mdown|html?|adoc|asciidoc|org|rst|pdc|rmd)$/i;

export const isPage = (path: string): boolean => PAGE.test(path);

/** A page's path without its extension and language; a bundle's is its folder's. */
export const logicalPath = (path: string): string => path.replace(PAGE, '').replace(/(?:^|\/)_?index$/, '');

export const urlKey = (url: string): string => routeKey(foldName(url).replaceAll(' ', '-'));

const MOVING_KEYS = /\b(?:url|slug|aliases)\b/i;

/** A page's URL, then its aliases. `origin` is the file whose front matter counts. */
export function urlsOf(workspace: Workspace, content: string, path: string, origin = path): [string, ...string[]] {
  const natural = paths.join('/', logicalPath(paths.relative(content, path)));
  const matter = Object.entries(routingMatter(workspace, origin, MOVING_KEYS));
  const { url, slug, aliases } = Object.fromEntries(matter.map(([key, value]) => [key.toLowerCase(), value]));
  const hasSlug = typeof slug === 'string' && slug !== '' && !paths.basename(path).startsWith('_index.');
  const own =
    typeof url === 'string' && url
      ? paths.join('/', url)
      : urlKey(hasSlug ? paths.join(paths.dirname(natural), slug) : natural);
  const others = strings(aliases).flatMap((alias) => [paths.join('/', alias), paths.join(paths.dirname(own), alias)]);
  return [own.endsWith('/') || own.endsWith('.html') ? own : `${own}/`, ...others];
}

/** A view: the pages and bundled files below a content root, by their URLs. */
export function filesByUrl(workspace: Workspace, content: string): Map<string, string[]> {
  const routes = new Map<string, string[]>();
  const bundleUrls = new Map<string, string>();
  const add = (url: string, path: string) => routes.set(urlKey(url), [...(routes.get(urlKey(url)) ?? []), path]);
  const files = workspace.filesUnder(content);
  for (const path of files.filter(isPage)) {
    const urls = urlsOf(workspace, content, path);
    for (const url of new Set(urls)) add(url, path);
    if (/\/_?index\.[^/]+$/.test(path)) bundleUrls.set(paths.dirname(path), urls[0]);
  }
  for (const path of files) {
    if (isPage(path)) continue;
    add(paths.relative(content, path), path);
    const bundleUrl = bundleUrls.get(paths.dirname(path));
    if (bundleUrl) add(bundleUrl + paths.basename(path), path);
  }
  return routes;
}

/** A view: the pages below a content root by logical path, with a leading slash, and by name, without one. */
export function pagesByRef(workspace: Workspace, content: string): Map<string, string[]> {
  const pages = new Map<string, string[]>();
  for (const path of workspace.filesUnder(content).filter(isPage)) {
    const logical = foldName(paths.join('/', logicalPath(paths.relative(content, path))));
    for (const key of [logical, paths.basename(logical)]) {
      const list = pages.get(key) ?? [];
      pages.set(key, list);
      list.push(path);
    }
  }
  return pages;
}
