import {
  isBroken,
  paths,
  percentDecode,
  placelessLink,
  type Resolution,
  unchecked,
  type Workspace,
} from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { isLocale } from '../kit/index.ts';
import { type DescribedSite, perSite, siteView } from '../site/described-site.ts';
import { Files } from '../site/site-files.ts';
import { judge } from './judge.ts';
import { deployedRedirects } from './redirects.ts';
import { repositoryOf } from './repository.ts';
import { keyOf, urlsOf } from './routes.ts';
import { basePathOf, below, joinUrl, routeKey } from './urls.ts';

/** This fits a segment such as `/v2`, `/1.x` or `/latest`. */
const VERSION = /\/(?:v\d[\w.-]*|\d+\.[\dx][\w.-]*|latest|stable|next|dev|devel|main|master|nightly)(?=\/|$)/i;
/** A build may add feeds, indexes, and what lies at the top and is no page. */
const BUILT_FILE = /\.(?:xml|rss|atom|json|txt|pdf|epub)$|^\/(?:404\.html|[^/]+\.(?!html$)\w+)$/;
/** Each repository of the owner is served one folder down. */
const SHARED_HOST = /\.(?:github|gitlab)\.io$/;

const homeOf = perSite(({ description: { address = '', base } }: DescribedSite) => {
  const url = URL.parse(/^https?:\/\//i.test(address) ? address : `https://${address.replace(/^\/\//, '')}`);
  if (!url || /^\/(?!\/)/.test(address)) return undefined;
  return { host: url.host, path: basePathOf(url.pathname === '/' ? base : percentDecode(url.pathname)) };
});

const firstName = (url: string) => /^\/([^/]+)\/./.exec(url)?.[1];

/** Returns the URLs of the site's pages, in lower case, and the folders at its top that hold some. */
const pagesOf = siteView((workspace, site: DescribedSite) => {
  const pages = site.sections.flatMap(({ path }) => workspace.documentsUnder(path));
  const keys = pages.flatMap((path) => urlsOf(workspace, site, path).slice(0, 1)).map((url) => keyOf(site, url));
  return { keys: new Set(keys.map((key) => key.toLowerCase())), sections: new Set(keys.map(firstName)) };
});

/** Returns the paths that the site's config and the repository's hosting files name, as a plugin's routes do. */
const namedPaths = siteView((workspace, site: DescribedSite) => {
  const files = site.files(workspace);
  const configs = Array.from(site.inputs.keys(), (path) => files.settings(files.relative(path)));
  const words = configs.flatMap((config) => [
    ...config.literals,
    ...config.all().flatMap(({ key, text = '' }) => [key, text]),
  ]);
  const hosted = deployedRedirects(new Files(workspace, repositoryOf(workspace, site)), ['.']).map(({ from }) => from);
  const named = [...words, ...hosted].filter((word) => word.includes('/') && !word.includes('//'));
  return {
    exact: new Set(named.map((word) => routeKey(word.replace(/\.mdx?$/, '')))),
    starts: named.flatMap((word) => /^\/[\w./-]+(?=\*$)/.exec(word)?.[0] ?? []),
  };
});

/** Says why the published site may have a page at `path` that these sources lack. */
function whyPartial(path: string, host: string, site: DescribedSite, workspace: Workspace): string | undefined {
  const key = keyOf(site, path);
  const [{ keys, sections }, { exact, starts }] = [pagesOf(workspace, site), namedPaths(workspace, site)];
  if (BUILT_FILE.test(path)) return 'the build may add that file';
  if (keys.has(key.toLowerCase())) return 'the server may ignore its letter case';
  if (exact.has(key) || starts.some((start) => key.startsWith(start))) return 'a config names it';
  if (paths.dirname(key) !== '/')
    return sections.has(firstName(key)) ? undefined : 'it lies outside the sections that the sources have';
  if (isLocale(key.slice(1))) return 'it may be a translation of the site';
  return SHARED_HOST.test(host) && homeOf(site)?.path === '/' ? 'another repository may be served there' : undefined;
}

/** Judges a web address by a site's own pages. Returns nothing if it is not below the site's address. */
export function resolveOwnAddress(url: URL, site: DescribedSite, workspace: Workspace): Resolution | undefined {
  const home = homeOf(site);
  const section = site.sections.find((each) => each.url !== undefined);
  const whole = paths.join('/', percentDecode(url.pathname));
  const path = home?.host === url.host ? below(whole, home.path) : undefined;
  if (path === undefined || !section) return undefined;
  const link = placelessLink({
    syntax: 'site-url',
    // A first slash would make hosts doubt that it stays in the site.
    path: `.${joinUrl(basePathOf(site.description.base), path.slice(1))}`,
    // What starts with one of these is meant for a script or the browser.
    fragment: /^#(?![/!]|:~:)./.test(url.hash) ? percentDecode(url.hash.slice(1)) : undefined,
  });
  const judged = judge(link, { workspace, site, section, path: paths.join(section.path, 'index.md') });
  // The live server may forgive an ending that the build does not have.
  const meant = judged.status === 'missing-file' && !isMarkdown(path) ? judged.meant : undefined;
  const resolution = meant ? workspace.resolveAnchor(meant, link) : judged;
  if (!isBroken(resolution)) return resolution;
  if (VERSION.test(whole)) return unchecked('it may be in another version of the site');
  if (resolution.status === 'missing-anchor') return resolution;
  if (path === '/') return unchecked('the build may make the front page');
  const reason = whyPartial(path, url.host, site, workspace);
  return reason ? unchecked(reason) : resolution;
}
