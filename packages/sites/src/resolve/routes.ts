import { appendTo, isIndexPage, paths, type Workspace, withoutIndex } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import type { Page } from '../description.ts';
import { type DescribedSite, type Origin, perSite, type Section, siteView } from '../site/described-site.ts';
import { findEntry, findFile } from './files.ts';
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
  return workspace.filesUnder(section.path).filter(owns);
}

/** Returns `/a` for `/a/b`, and nothing for `/a`. */
const topOf = (key: string) => key.slice(0, Math.max(0, key.indexOf('/', 1)));

interface Routes {
  pages: Map<string, string[]>;
  aliases: Map<string, string[]>;
  /** Only a build completes these URLs. Each is keyed by its last segment, or by `*` where that is open too. */
  patterns: Map<string, { pattern: RegExp; path: string; top: string }[]>;
  /** These are the first segments of URLs that have more. */
  tops: Set<string>;
}

const routesOf = siteView((workspace, site: DescribedSite, sectionKey): Routes => {
  const section = sectionByKey(site, sectionKey);
  const routes: Routes = { pages: new Map(), aliases: new Map(), patterns: new Map(), tops: new Set() };
  const addFolders = (path: string) => {
    for (let folder = paths.dirname(path); paths.isInside(section.path, folder); folder = paths.dirname(folder)) {
      const key = keyOf(site, joinUrl(section.url ?? '/', paths.relative(section.path, folder)));
      if (!routes.aliases.has(key)) routes.aliases.set(key, [folder]);
      if (folder === section.path) break;
    }
  };
  const pages = filesOf(workspace, site, section).filter((path) => isPageOf(section, path));
  for (const path of pages) {
    for (const [index, url] of routeIn(workspace, site, section, path).entries()) {
      const key = keyOf(site, url);
      const last = paths.basename(key);
      if (!key.includes('*')) appendTo(index === 0 ? routes.pages : routes.aliases, key, path);
      else
        appendTo(routes.patterns, last.includes('*') ? '*' : last, {
          pattern: wildcardPattern(key),
          path,
          top: topOf(key),
        });
      if (index === 0 && key.lastIndexOf('/') > 0) routes.tops.add(topOf(key));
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

/** A translation such as `index.de.md` is an index too. */
const isIndex = (path: string) => isIndexPage(path.replace(/\.\w+$/, ''), ['index', '_index']);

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
    const bundle = pages.get(keyOf(site, folder))?.find(isIndex);
    if (bundle && (folder !== '/' || folder === paths.dirname(url)))
      return paths.join(paths.dirname(bundle), paths.relative(folder, url));
    if (folder === '/') return undefined;
  }
}

function servedIn({ workspace, site, path: from }: Origin, section: Section, url: string): Served | undefined {
  const key = keyOf(site, url);
  const name = below(url, section.url ?? '/');
  const copied = name !== undefined && section.copies !== false && paths.join(section.path, name);
  const file = copied && paths.extension(copied) && findFile(workspace, section.path, copied);
  if (file && !isPageOf(section, file)) return { path: file };
  const { pages, aliases, patterns, tops } = routesOf(workspace, site, section.key);
  const fits = ({ pattern }: { pattern: RegExp }) => pattern.test(key);
  const namesakes = inLanguageOf(from, site, pages.get(key) ?? aliases.get(key) ?? []);
  const page = namesakes.find(isIndex) ?? namesakes[0] ?? patterns.get(paths.basename(key))?.find(fits)?.path;
  if (page) return { path: page };
  if (section.copies !== false) {
    const html = copied && findFile(workspace, section.path, `${copied}/index.html`, `${copied}.html`);
    const bundled = bundledAt(url, site, pages);
    const found = html || (bundled && findFile(workspace, section.path, bundled));
    if (found && !isPageOf(section, found)) return { path: found };
  }
  // A pattern that fits any first segment is not meant for the folders of other pages.
  const isTaken = tops.has(topOf(key));
  const maker = patterns.get('*')?.find((each) => fits(each) && !(isTaken && each.top.includes('*')));
  return maker && { path: maker.path, isPattern: true };
}

function assetAt(workspace: Workspace, site: DescribedSite, url: string): string | undefined {
  for (const asset of assetsOf(site)) {
    const name = below(url, asset.url);
    if (name === undefined) continue;
    const path = paths.join(asset.path, name);
    const found = findFile(workspace, asset.path, path, `${path}/index.html`, `${path}.html`);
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

/** Returns the asset or page at a URL, as a reader of the origin's page gets it. */
export function servedAt(url: string, origin: Origin): Served | undefined {
  const { workspace, site, section: from } = origin;
  const asset = paths.extension(url) ? assetAt(workspace, site, url) : undefined;
  if (asset) return { path: asset };
  let doubtful: Served | undefined;
  for (const section of sectionsAt(site, url, from)) {
    const own = servedIn(origin, section, url);
    if (own && !own.isPattern) return own;
    const fallback = fallbackOf(site, section);
    const lent = fallback && servedIn(origin, fallback, url);
    if (lent && !lent.isPattern && !section.guessesFallback) return lent;
    doubtful ??= own ?? (lent && { ...lent, guess: section });
  }
  const page = assetAt(workspace, site, url);
  return page ? { path: page } : doubtful;
}

/** Tells whether a URL starts with a folder that holds some of the site's own pages or assets. */
export function isInOwnSection(workspace: Workspace, site: DescribedSite, url: string): boolean {
  const key = keyOf(site, url);
  const top = topOf(key);
  const holds = (folder: string, at: string) => {
    const name = below(url, at)?.split('/')[1] ?? '';
    const found = name !== '' && findEntry(workspace, folder, paths.join(folder, name));
    return typeof found === 'string' && workspace.kind(found) === 'folder';
  };
  return (
    top !== '' &&
    (sectionsAt(site, url, undefined).some(
      (section) => routesOf(workspace, site, section.key).tops.has(top) || holds(section.path, section.url ?? '/'),
    ) ||
      assetsOf(site).some((asset) => holds(asset.path, asset.url)))
  );
}
