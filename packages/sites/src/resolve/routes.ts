import { appendTo, isIndexPage, isSlip, paths, type Workspace, withoutIndex } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import type { Page } from '../description.ts';
import { type DescribedSite, type Origin, perSite, type Section, siteView } from '../site/described-site.ts';
import { findEntry, findFile } from './files.ts';
import { repositoryOf } from './repository.ts';
import { below, joinUrl, routeKey, wildcardPattern } from './urls.ts';

const defaultRoute = ({ stem }: Page) => `${withoutIndex(stem, ['index', 'README'])}/`;

/** Tells whether a section makes a page of a file, as opposed to copying it. */
export const isPageOf = (section: Section, path: string): boolean =>
  section.files ? section.files.test(paths.relative(section.path, path)) : isMarkdown(path);

/** Returns what all spellings of a URL on a site share. */
export const keyOf = ({ description }: DescribedSite, url: string): string =>
  routeKey(description.urlKey ? url.split('*').map(description.urlKey).join('*') : url);

function routeIn(workspace: Workspace, site: DescribedSite, section: Section, path: string, origin = path): string[] {
  const { url, route = defaultRoute, copies = true } = section;
  if (url === undefined) return [];
  if (!isPageOf(section, path)) return copies ? [joinUrl(url, paths.relative(section.path, path))] : [];
  const urls = route(site.files(workspace).pageIn(section.path, path, origin)) ?? [];
  return [urls].flat().map((each) => joinUrl(url, each));
}

/** Returns a file's URL and then its aliases. `origin` is where it is now, if it is about to be moved. */
export function computeUrls(workspace: Workspace, site: DescribedSite, path: string, origin = path): string[] {
  const section = site.sectionOf(path);
  const assets = isMarkdown(path) ? [] : assetsOf(site).filter((each) => paths.isInside(each.path, path));
  const copies = assets.map((asset) => joinUrl(asset.url, paths.relative(asset.path, path)));
  return section ? copies.concat(routeIn(workspace, site, section, path, origin)) : copies;
}

/** Remembers `computeUrls` for a file that stays where it is. */
export const urlsOf = siteView((workspace, site: DescribedSite, path) => computeUrls(workspace, site, path));

/** Returns the folders that are served as they are, with absolute paths. */
export const assetsOf = ({ description, root }: DescribedSite): { path: string; url: string }[] =>
  (description.assets ?? []).map((each) => {
    const { folder, url = '/' } = typeof each === 'string' ? { folder: each } : each;
    return { path: paths.join(root, folder || '.'), url };
  });

/** Returns the folder that stands in for a section's missing files, as a section at the same URL. */
export const fallbackOf = (site: DescribedSite, section: Section): Section | undefined =>
  section.fallback === undefined
    ? undefined
    : {
        ...section,
        path: paths.join(site.root, section.fallback),
        key: `${section.key} fallback`,
        fallback: undefined,
      };

/** Returns the URL at which a section shows a page of its fallback, if it has none of its own in that place. */
export function lentUrl({ workspace, site, section }: Origin, path: string, origin: string): string | undefined {
  const lender = section.guessesFallback ? undefined : fallbackOf(site, section);
  if (!lender || site.sectionOf(path)?.path !== lender.path || !isPageOf(lender, path)) return undefined;
  const isTranslated = workspace.kind(paths.join(section.path, paths.relative(lender.path, path)));
  return isTranslated ? undefined : routeIn(workspace, site, lender, path, origin)[0];
}

/** Finds the section, or the fallback of one, that a view's key names. */
export function sectionByKey(site: DescribedSite, key: string): Section {
  const section = site.sections[Number.parseInt(key, 10)] as Section;
  return section.key === key ? section : (fallbackOf(site, section) as Section);
}

/** Returns the files of a section, without those of the sections within it. */
export function filesOf(workspace: Workspace, site: DescribedSite, section: Section): string[] {
  const owns = (path: string) => {
    const owner = site.sectionOf(path);
    return owner ? owner.path === section.path : section.key.endsWith('fallback');
  };
  return workspace.kind(section.path) === 'file' ? [section.path] : workspace.filesUnder(section.path).filter(owns);
}

/** Returns `/a` for `/a/b`, and nothing for `/a`. */
const topOf = (key: string) => key.slice(0, Math.max(0, key.indexOf('/', 1)));

interface Route {
  path: string;
  /** The build writes `a.html` for it, and not `a/index.html`. */
  isFile?: boolean;
}

interface Routes {
  pages: Map<string, Route[]>;
  aliases: Map<string, Route[]>;
  /** Only a build completes these URLs. Each is keyed by its last segment, or by `*` where that is open too. */
  patterns: Map<string, { pattern: RegExp; path: string; top: string }[]>;
  /** These are the first segments of URLs that have more. */
  tops: Set<string>;
  /** These are the first segments of all its URLs. */
  firstNames: Set<string>;
}

/** A translation such as `index.de.md` is an index too. */
const isIndex = (path: string) => isIndexPage(path.replace(/\.\w+$/, ''), ['index', '_index']);

type Ending = 'folder' | 'file' | undefined;

/** Tells whether a URL names a folder, as `a/` and `a/index.html` do, or a file. A bare `a` may be either. */
function endingOf(url: string): Ending {
  if (url.endsWith('/') || url.endsWith('/index.html')) return 'folder';
  return url.endsWith('.html') ? 'file' : undefined;
}

const routesOf = siteView((workspace, site: DescribedSite, sectionKey): Routes => {
  const section = sectionByKey(site, sectionKey);
  const routes: Routes = {
    pages: new Map(),
    aliases: new Map(),
    patterns: new Map(),
    tops: new Set(),
    firstNames: new Set(),
  };
  const addFolders = (path: string) => {
    for (let folder = paths.dirname(path); paths.isInside(section.path, folder); folder = paths.dirname(folder)) {
      const name = paths.relative(section.path, folder);
      const url =
        typeof section.listsFolders === 'function'
          ? section.listsFolders(name, site.files(workspace).pageIn(section.path, path))
          : name;
      const key = url !== undefined && keyOf(site, joinUrl(section.url ?? '/', url));
      if (key && !routes.aliases.has(key)) routes.aliases.set(key, [{ path: folder }]);
      if (folder === section.path) break;
    }
  };
  const pages = filesOf(workspace, site, section).filter((path) => isPageOf(section, path));
  for (const path of pages) {
    for (const [index, url] of routeIn(workspace, site, section, path).entries()) {
      const key = keyOf(site, url);
      const last = paths.basename(key);
      const isFile = endingOf(url) === 'file' || (site.description.trailingSlash === 'exact' && !endingOf(url));
      if (!key.includes('*')) appendTo(index === 0 ? routes.pages : routes.aliases, key, { path, isFile });
      else
        appendTo(routes.patterns, last.includes('*') ? '*' : last, {
          pattern: wildcardPattern(key),
          path,
          top: topOf(key),
        });
      if (index === 0 && key.lastIndexOf('/') > 0) routes.tops.add(topOf(key));
      routes.firstNames.add(key.split('/', 2)[1] ?? '');
    }
  }
  if (section.listsFolders) pages.forEach(addFolders);
  return routes;
});

/** This is served at a URL. A `guess` lies in a fallback that the build may not use. */
export interface Served {
  path: string;
  /** The page makes many URLs, and this one may be among them. */
  isPattern?: boolean;
  guess?: Section;
}

/** Returns the pages of one URL or name that a reader of `from` may get: those in its language, or else the originals. */
export function inLanguageOf(
  from: string,
  { description: { languageOf } }: DescribedSite,
  pages: readonly string[],
): readonly string[] {
  const within = (language?: string) => pages.filter((path) => languageOf?.(path) === language);
  return languageOf ? ([within(languageOf(from)), within()].find(({ length }) => length > 0) ?? pages) : pages;
}

/** A file below an index page's folder moves with that page. */
function bundledAt(url: string, site: DescribedSite, pages: Routes['pages']): string | undefined {
  for (let folder = paths.dirname(url); ; folder = paths.dirname(folder)) {
    const bundle = pages.get(keyOf(site, folder))?.find(({ path }) => isIndex(path))?.path;
    if (bundle && (folder !== '/' || folder === paths.dirname(url)))
      return paths.join(paths.dirname(bundle), paths.relative(folder, url));
    if (folder === '/') return undefined;
  }
}

/** Returns the files of plain HTML that a server may answer a URL with. */
const htmlAt = (path: string, ending: Ending) => [
  `${path}/index.html`,
  ...(ending === 'folder' ? [] : [`${path}.html`]),
];

function servedIn(
  { workspace, site, path: from }: Origin,
  section: Section,
  url: string,
  ending: Ending,
): Served | undefined {
  const key = keyOf(site, url);
  const name = below(url, section.url ?? '/');
  const copied = name !== undefined && section.copies !== false && paths.join(section.path, name);
  const file = copied && paths.extension(copied) && findFile(workspace, section.path, copied);
  if (file && !isPageOf(section, file)) return { path: file };
  const { pages, aliases, patterns, tops } = routesOf(workspace, site, section.key);
  const fits = ({ pattern }: { pattern: RegExp }) => pattern.test(key);
  const reached = (routes: Route[] = []) =>
    routes.flatMap(({ path, isFile }) => (!ending || ending === (isFile ? 'file' : 'folder') ? path : []));
  const own = reached(pages.get(key));
  const namesakes = inLanguageOf(from, site, own.length > 0 ? own : reached(aliases.get(key)));
  const page = namesakes.find(isIndex) ?? namesakes[0] ?? patterns.get(paths.basename(key))?.find(fits)?.path;
  if (page) return { path: page };
  if (section.copies !== false) {
    const html = copied && findFile(workspace, section.path, ...htmlAt(copied, ending));
    const bundled = bundledAt(url, site, pages);
    const found = html || (bundled && findFile(workspace, section.path, bundled));
    if (found && !isPageOf(section, found)) return { path: found };
  }
  // A pattern that fits any first segment is not meant for the folders of other pages.
  const isTaken = tops.has(topOf(key));
  const maker = patterns.get('*')?.find((each) => fits(each) && !(isTaken && each.top.includes('*')));
  return maker && { path: maker.path, isPattern: true };
}

function assetAt(workspace: Workspace, site: DescribedSite, url: string, ending: Ending): string | undefined {
  for (const asset of assetsOf(site)) {
    const name = below(url, asset.url);
    if (name === undefined) continue;
    const path = paths.join(asset.path, name);
    const found = findFile(workspace, asset.path, path, ...htmlAt(path, ending));
    if (found) return found;
  }
  return undefined;
}

const servedSections = perSite((site: DescribedSite) =>
  site.sections.flatMap((section) =>
    section.url === undefined ? [] : { section, key: keyOf(site, section.url), depth: routeKey(section.url).length },
  ),
);

/** Returns the sections that are served at or above a URL: the nearest to it first, and of equals the one that links. */
export function sectionsAt(site: DescribedSite, url: string, from: Section | undefined): Section[] {
  const wanted = keyOf(site, url);
  const locale = from?.locale ?? site.sections.find((each) => each.locale && !each.fallback)?.locale;
  return servedSections(site)
    .filter(({ section, key }) => (section.locale ?? locale) === locale && paths.isInside(key, wanted))
    .sort((a, b) => b.depth - a.depth || Number(b.section === from) - Number(a.section === from))
    .map(({ section }) => section);
}

/** Netlify, Cloudflare and Vercel answer `a/` with `a.html`, which a plain server does not. */
const FORGIVING_SERVERS = [
  'netlify.toml',
  'vercel.json',
  'wrangler.toml',
  'wrangler.json',
  'wrangler.jsonc',
  '_redirects',
  '_headers',
];

const forgivesSlash = siteView((workspace, site: DescribedSite) =>
  [site.root, repositoryOf(workspace, site), ...assetsOf(site).map(({ path }) => path)].some((folder) =>
    FORGIVING_SERVERS.some((name) => workspace.list(folder)?.has(name)),
  ),
);

/** Returns the ending that a page must be published with for a URL to reach it, if that matters on the site. */
function neededEnding(url: string, { workspace, site }: Origin): Ending {
  const { exactUrls, trailingSlash } = site.description;
  if (!exactUrls) return trailingSlash === 'exact' && url.endsWith('/') ? 'folder' : undefined;
  return url.endsWith('/') && forgivesSlash(workspace, site) ? undefined : endingOf(url);
}

/** Returns the asset or page at a URL, as a reader of the origin's page gets it, or with `any` ending. */
export function servedAt(url: string, origin: Origin, endings?: 'any'): Served | undefined {
  const { workspace, site, section: from } = origin;
  const ending = endings ? undefined : neededEnding(url, origin);
  const asset = paths.extension(url) ? assetAt(workspace, site, url, ending) : undefined;
  if (asset) return { path: asset };
  let doubtful: Served | undefined;
  for (const section of sectionsAt(site, url, from)) {
    const own = servedIn(origin, section, url, ending);
    if (own && !own.isPattern) return own;
    const fallback = fallbackOf(site, section);
    const lent = fallback && servedIn(origin, fallback, url, ending);
    if (lent && !lent.isPattern && !section.guessesFallback) return lent;
    doubtful ??= own ?? (lent && { ...lent, guess: section });
  }
  const page = assetAt(workspace, site, url, ending);
  return page ? { path: page } : doubtful;
}

/** Tells whether a URL starts with a folder of the site's own pages or assets, or is one slip from such a name. */
export function isInOwnSection(workspace: Workspace, site: DescribedSite, url: string): boolean {
  const key = keyOf(site, url);
  const top = topOf(key);
  const holds = (folder: string, at: string) => {
    const name = below(url, at)?.split('/')[1] ?? '';
    const found = name !== '' && findEntry(workspace, folder, paths.join(folder, name));
    return typeof found === 'string' && workspace.kind(found) === 'folder';
  };
  const [first = ''] = key.split('/').slice(1);
  return (
    sectionsAt(site, url, undefined).some((section) => {
      const { tops, firstNames } = routesOf(workspace, site, section.key);
      return (
        (top !== '' && (tops.has(top) || holds(section.path, section.url ?? '/'))) ||
        [...firstNames].some((name) => isSlip(first, name))
      );
    }) ||
    (top !== '' && assetsOf(site).some((asset) => holds(asset.path, asset.url)))
  );
}
