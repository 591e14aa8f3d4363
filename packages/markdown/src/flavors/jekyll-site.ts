import { paths, type Site, strings, type Workspace } from '@kblint/core';
import { isMarkdown } from '../links/files.ts';
import { routeKey, routingMatter } from '../links/urls.ts';
import { perSite, readSettings, siteView } from './site.ts';

export const configOf = perSite(({ root, markerText }) => {
  const settings = readSettings('yaml', markerText);
  const source = paths.join(root, strings(settings.source)[0] ?? '');
  const [permalink = ''] = strings(settings.permalink);
  const plugins = [...strings(settings.plugins), ...strings(settings.gems)].join(' ');
  // Hexo and Jupyter Book have a file of the same name, and URLs of their own.
  const isForeign = ['source_dir', 'new_post_name', 'execute', 'sphinx'].some((key) => key in settings);
  return {
    source,
    base: strings(settings.baseurl)[0] ?? '/',
    excluded: strings(settings.exclude).map((name) => paths.join(source, name)),
    hasPrettyUrls: permalink === 'pretty' || permalink.endsWith('/'),
    isForeign,
    /** Some pages have URLs that their own path and front matter do not tell. */
    movesPages:
      isForeign ||
      /archives|paginate|polyglot|multiple-lang|datapage|tagging/.test(plugins) ||
      JSON.stringify(settings.defaults ?? '').includes('permalink'),
    hasTheme: 'theme' in settings || 'remote_theme' in settings,
  };
});

const PAGE = /\.(?:md|markdown|mdown|mkd|html?)$/;
const MOVING_KEYS = /\b(?:permalink|redirect_from|slug)\b/;

/** Posts and the documents of collections, whose URLs follow a pattern. */
export const isCollected = (site: Site, path: string): boolean =>
  /(?:^|\/)_[^/]*\//.test(paths.relative(configOf(site).source, path));

/** The last segment of a collected document's URL. */
export const slugOfFile = (path: string): string =>
  paths.basename(path.replace(PAGE, '').replace(/\/index$/, '')).replace(/^\d{4}-\d\d?-\d\d?-/, '');

function pageUrl(site: Site, path: string, permalink: unknown): string | undefined {
  if (typeof permalink === 'string') return permalink.includes(':') ? undefined : permalink.replace(/^\/?/, '/');
  if (isCollected(site, path)) return undefined;
  const { source, hasPrettyUrls } = configOf(site);
  const url = `/${paths.relative(source, path)}`;
  if (!PAGE.test(url)) return url;
  const page = url.replace(PAGE, '').replace(/\/(?:index|README)$/, '/');
  return page.endsWith('/') ? page : page + (hasPrettyUrls ? '/' : '.html');
}

/** `undefined` where the URL follows a pattern. `origin` is the file whose front matter counts. */
export const urlOf = (workspace: Workspace, site: Site, path: string, origin = path): string | undefined =>
  pageUrl(site, path, PAGE.test(path) ? routingMatter(workspace, origin, MOVING_KEYS).permalink : undefined);

export const slugKey = (slug: string): string => slug.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');

export const routesOf = siteView((workspace, site) => {
  const { source } = configOf(site);
  const byUrl = new Map<string, string>();
  /** The pages whose URL follows a pattern, by its last segment. */
  const bySlug = new Map<string, string[]>();
  /** By the name that `post_url` takes, with and without its folders. */
  const posts = new Map<string, string>();
  for (const path of workspace.filesUnder(source)) {
    const name = paths.relative(source, path);
    if (!PAGE.test(path) || /^_(?:site|includes|layouts)\//.test(name)) continue;
    const matter = routingMatter(workspace, path, MOVING_KEYS);
    const url = pageUrl(site, path, matter.permalink);
    const slug = slugKey(strings(matter.slug)[0] ?? slugOfFile(path));
    if (url === undefined) bySlug.set(slug, [...(bySlug.get(slug) ?? []).slice(0, 1), path]);
    // An index page wins over the README beside it.
    else if (!/\/README\.\w+$/.test(path) || !byUrl.has(routeKey(url))) byUrl.set(routeKey(url), path);
    if (url !== undefined && isMarkdown(path) && /\/README\.\w+$/.test(path))
      byUrl.set(`/${name.replace(PAGE, '')}`, path);
    for (const old of strings(matter.redirect_from)) if (!byUrl.has(routeKey(old))) byUrl.set(routeKey(old), path);
    if (/(?:^|\/)_posts\//.test(name)) posts.set(paths.basename(path).replace(PAGE, ''), path);
  }
  return { byUrl, bySlug, posts };
});
