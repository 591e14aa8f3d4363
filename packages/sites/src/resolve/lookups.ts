import { appendTo, isIndexPage, type Link, paths } from '@kblint/core';
import { isDestination, withoutExtension } from '@kblint/markdown';
import type { FileLookup, Lookup, NameLookup, Page, UrlLookup } from '../description.ts';
import { type DescribedSite, type Origin, perSite, type Section, siteView } from '../site/described-site.ts';
import { findEntry } from './files.ts';
import { redirectOf } from './redirects.ts';
import {
  fallbackOf,
  filesOf,
  inLanguageOf,
  isPageOf,
  type Served,
  sectionByKey,
  sectionsAt,
  servedAt,
  urlsOf,
} from './routes.ts';
import { basePathOf, below, followUrl, joinUrl } from './urls.ts';

/** The file was expected at `path`, and would have had this URL. */
export type Missing = { status: 'missing'; path: string; url?: string };

/** One lookup makes this of a link. */
export type LookupResult =
  | ({ status: 'found'; namesakes?: readonly string[]; rewriter?: string } & Served)
  | Missing
  | { status: 'unchecked'; reason: string; isRedirect?: boolean };

const SITE_URL: UrlLookup = { by: 'url', from: 'top', for: ['site-url'] };
const IMPORT: FileLookup = { by: 'file', for: ['import'] };
/** This reads a link as authors mean it when they think of the source files. */
export const BY_SOURCE: FileLookup = {
  by: 'file',
  drops: /\.html$|(?<=.)\/$/,
  endings: ['', '.md', '.mdx', '/index.md', '/index.mdx', '/_index.md', '/README.md'],
};
const DEFAULT_LOOKUPS: readonly Lookup[] = [{ by: 'url' }];

const allLookups = perSite(({ description: { lookups = DEFAULT_LOOKUPS, rewriter } }: DescribedSite) => [
  ...lookups,
  ...(rewriter ? [{ ...BY_SOURCE, rewriter }] : []),
  SITE_URL,
  IMPORT,
]);

/** Returns the lookups that a link is tried with, in order. */
export function lookupsFor(origin: Origin, link: Link): Lookup[] {
  const applies = (lookup: Lookup) => {
    const { when } = lookup;
    if (!(lookup.for?.includes(link.syntax) ?? isDestination(link))) return false;
    if (lookup.by === 'file' && lookup.prefix && !link.path.startsWith(lookup.prefix)) return false;
    return !when || (when instanceof RegExp ? when.test(link.path) : when(link, pageAt(origin, origin.path)));
  };
  const lookups = allLookups(origin.site).filter(applies);
  const prefixed = lookups.filter((lookup) => lookup.by === 'file' && lookup.prefix);
  return prefixed.length > 0 ? prefixed : lookups;
}

/** Returns a file as a host sees it. `origin` is where its text is now, if it is about to be moved. */
export const pageAt = ({ workspace, site, section }: Origin, path: string, origin = path): Page =>
  site.files(workspace).pageIn((site.sectionOf(path) ?? section).path, path, origin);

/** Returns the folders that a path starts from. */
export function startsOf({ from = 'page' }: FileLookup, written: string, origin: Origin): string[] {
  if (typeof from !== 'string') return from.map((folder) => paths.join(origin.site.root, folder || '.'));
  if (from === 'namesake') return [withoutExtension(origin.path)];
  if (from === 'parent')
    return isIndexPage(withoutExtension(origin.path), ['index']) && !written.startsWith('/')
      ? [paths.dirname(paths.dirname(origin.path))]
      : [];
  return [from === 'top' || written.startsWith('/') ? origin.section.path : paths.dirname(origin.path)];
}

/** Returns what a lookup tries after a path on this page. */
export const endingsOf = ({ endings = [''] }: FileLookup, origin: Origin): readonly string[] =>
  typeof endings === 'function' ? endings(pageAt(origin, origin.path)) : endings;

function byFile(lookup: FileLookup, written: string, origin: Origin): LookupResult {
  const { workspace, site, section } = origin;
  const name = written.slice(lookup.prefix?.length ?? 0);
  const endings = endingsOf(lookup, origin);
  const bases =
    lookup.places?.(name, pageAt(origin, origin.path)).map((path) => paths.join(site.root, path)) ??
    startsOf(lookup, name, origin).map((folder) => paths.join(folder, name || '.'));
  const find = (base: string) => {
    const at = (ending: string) => findEntry(workspace, site.root, base + ending, lookup.ignoresCase);
    for (const ending of endings) {
      const path = at(ending);
      if (path && workspace.kind(path) === 'file') return path;
    }
    return lookup.folders ? at('') : undefined;
  };
  for (const base of bases) {
    const path = find(base);
    if (path) return { status: 'found', path };
  }
  const isFromPage = (lookup.from ?? 'page') === 'page';
  const fallback = isFromPage && section.lendsNeighbors === false ? undefined : fallbackOf(site, section);
  for (const base of fallback ? bases.filter((each) => paths.isInside(section.path, each)) : []) {
    const path = find(paths.join(fallback?.path ?? '', paths.relative(section.path, base)));
    if (path) return { status: 'found', path, guess: section.guessesFallback ? section : undefined };
  }
  const [base = site.root] = bases;
  const path =
    paths.extension(base) && endings.includes('')
      ? base
      : base + (endings.find((ending) => ending.startsWith('.')) ?? '');
  const home = site.sections.find((each) => each.url !== undefined && each === site.sectionOf(path));
  return { status: 'missing', path, url: home && joinUrl(home.url ?? '/', paths.relative(home.path, path)) };
}

const MAX_REDIRECTS = 5;

function visit(url: string, origin: Origin, hops = 0): LookupResult | undefined {
  const { workspace, site } = origin;
  const served = servedAt(url, origin, hops > 0 ? 'any' : undefined);
  if (served && !served.isPattern) return { status: 'found', ...served };
  const redirect = hops < MAX_REDIRECTS ? redirectOf(workspace, site, url) : undefined;
  if (!redirect) return served && { status: 'found', ...served };
  const { to = '' } = redirect;
  if (!to.startsWith('/') || to.startsWith('//'))
    return { status: 'unchecked', reason: 'a redirect leads on from there', isRedirect: true };
  const target = to.replace(/[#?].*/, '');
  return visit(below(target, basePathOf(site.description.base)) ?? target, origin, hops + 1);
}

/** Returns the URLs at which the page that holds a link may be read. */
export function pageUrls({ workspace, site, path, url: given }: Origin): string[] {
  if (given !== undefined) return [given];
  const [url] = urlsOf(workspace, site, path);
  if (url === undefined || site.description.trailingSlash !== 'either' || url === '/') return url ? [url] : [];
  return [url, url.endsWith('/') ? url.slice(0, -1) : `${url}/`];
}

/** A page's URL has no ending, `.html`, or the end of a number such as `v1.2`. */
const PAGE_ENDING = /^(?:\.html|\.\d.*)?$/;

function byUrl(lookup: UrlLookup, written: string, origin: Origin): LookupResult {
  const { workspace, site, section } = origin;
  const base = basePathOf(site.description.base);
  const addsBase = lookup.addsBase ?? (lookup.from === 'top' || site.description.addsBase);
  const isRooted = written.startsWith('/') || lookup.from === 'top';
  const starts = isRooted ? ['/'] : pageUrls(origin);
  if (starts.length === 0) return { status: 'unchecked', reason: 'the file has no URL of its own to start from' };
  const followed = starts.map((start) =>
    followUrl(start, written, isRooted ? '/' : base, Boolean(site.description.base)),
  );
  const [first] = followed;
  const inside = first && isRooted && addsBase !== 'always' ? below(first, base) : first;
  for (const url of new Set([inside, ...followed])) {
    const result = url === undefined ? undefined : visit(url, origin);
    const lacksBase = isRooted && url !== inside && !addsBase && result?.status === 'found';
    if (result) return lacksBase ? { ...result, rewriter: `a step that adds "${base}"` } : result;
  }
  const url = inside ?? (addsBase ? first : undefined);
  if (url === undefined) return { status: 'unchecked', reason: 'it leads out of the site' };
  if (url.includes('*')) return { status: 'unchecked', reason: "only a build knows this page's URL" };
  const home = sectionsAt(site, url, section)[0] ?? section;
  const path = paths.join(home.path, below(url, home.url ?? '/') ?? url);
  const isPage = PAGE_ENDING.test(paths.extension(path)) && workspace.kind(path) !== 'folder';
  return { status: 'missing', url, path: isPage ? `${path.replace(/\.html$/, '')}.md` : path };
}

const namesOf = siteView((workspace, site: DescribedSite, key) => {
  const [index, sectionKey = ''] = key.split('\0');
  const lookup = site.description.lookups?.[Number(index)] as NameLookup;
  const section = sectionByKey(site, sectionKey);
  const table = new Map<string, string[]>();
  for (const path of filesOf(workspace, site, section)) {
    if (!(lookup.files?.test(paths.relative(section.path, path)) ?? isPageOf(section, path))) continue;
    const names = lookup.names(site.files(workspace).pageIn(section.path, path));
    for (const name of new Set(names.map((each) => lookup.key?.(each) ?? each))) appendTo(table, name, path);
  }
  return table;
});

/** Returns the section whose names a lookup knows, for a link in the section `from`. */
export const homeOfNames = (lookup: NameLookup, site: DescribedSite, from: Section): Section =>
  site.sections.find(({ folder }) => folder === lookup.folder) ?? from;

/** Returns the files of the lookup's page folder that go by a name. */
export function named(lookup: NameLookup, name: string, { workspace, site, section, path }: Origin): readonly string[] {
  const index = site.description.lookups?.indexOf(lookup);
  const within = (each?: Section) =>
    each && namesOf(workspace, site, `${index}\0${each.key}`).get(lookup.key?.(name) ?? name);
  const home = homeOfNames(lookup, site, section);
  return inLanguageOf(path, site, within(home) ?? within(fallbackOf(site, home)) ?? []);
}

function tryLookup(lookup: Lookup, link: Link, origin: Origin): LookupResult {
  const written = lookup.drops ? link.path.replace(lookup.drops, '') : link.path;
  if (lookup.by === 'file') return byFile(lookup, written, origin);
  if (lookup.by === 'url') return byUrl(lookup, lookup.writes?.(written) ?? written, origin);
  const namesakes = named(lookup, written, origin);
  const [path] = namesakes;
  if (path) return { status: 'found', path, namesakes: lookup.isLabel ? undefined : namesakes };
  return {
    status: 'missing',
    path: paths.join(origin.section.path, paths.extension(written) ? written : `${written}.md`),
  };
}

/** Tries one lookup on a link. */
export function lookUp(lookup: Lookup, link: Link, origin: Origin): LookupResult {
  const result = tryLookup(lookup, link, origin);
  return lookup.rewriter && result.status === 'found' ? { ...result, rewriter: lookup.rewriter } : result;
}
