import { type FileContext, paths, strings, type Workspace } from '@kblint/core';
import { foldName } from '../links/names.ts';
import { basePathOf, routeKey, routingMatter } from '../links/urls.ts';
import { siteView } from './site.ts';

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

/** Hugo drops most punctuation from a name, and makes one hyphen of a run of spaces. */
export const urlKey = (url: string): string =>
  routeKey(
    foldName(url)
      .replace(/[^\p{L}\p{M}\p{N}\s./_+~@#-]/gu, '')
      .replace(/-?\s+-?/g, '-'),
  );

/** What looks like a language in a name, as in `node.js.md`, may be a part of it. */
const namesOf = (path: string) => new Set([logicalPath(path), logicalPath(path.replace(/\.\w+$/, ''))]);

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
    const [, longName] = namesOf(paths.relative(content, path));
    for (const url of new Set(urls.concat(longName ?? []))) add(url, path);
    if (/\/_?index\.[^/]+$/.test(path)) bundleUrls.set(paths.dirname(path), urls[0]);
  }
  for (const path of files) {
    if (isPage(path)) continue;
    add(paths.relative(content, path), path);
    const bundleUrl = bundleUrls.get(paths.dirname(path));
    if (bundleUrl) add(bundleUrl + paths.basename(path), path);
  }
  // A section has a list page, with or without a file for it.
  for (const folder of new Set(files.map(paths.dirname))) {
    for (let name = paths.relative(content, folder); name; name = name.replace(/\/?[^/]*$/, '')) {
      if (!routes.has(urlKey(name))) add(name, paths.join(content, name));
    }
  }
  return routes;
}

/** A view: the pages below a content root by logical path, with a leading slash, and by name, without one. */
export function pagesByRef(workspace: Workspace, content: string): Map<string, string[]> {
  const pages = new Map<string, string[]>();
  for (const path of workspace.filesUnder(content).filter(isPage)) {
    const names = Array.from(namesOf(paths.relative(content, path)), (name) => foldName(paths.join('/', name)));
    for (const key of names.concat(names.map(paths.basename))) {
      const list = pages.get(key) ?? [];
      pages.set(key, list);
      list.push(path);
    }
  }
  return pages;
}
