import { paths, type Workspace } from '@kblint/core';
import type { Redirect, SiteFiles } from '../description.ts';
import { PARAMETER, urlRewriter } from '../kit/permalinks.ts';
import { type DescribedSite, siteView } from '../site/described-site.ts';
import { assetsOf, keyOf } from './routes.ts';
import { routeKey } from './urls.ts';

/** Reads a `_redirects` file, whose lines hold a source, a destination and a status. A template may complete them. */
function listedIn(text: string): Redirect[] {
  const lines = text.replace(/\{\{.*?\}\}/g, '\0').split('\n');
  return lines.flatMap((line) => {
    const [from = '', to, status] = line.trim().split(/\s+/);
    if (!from.startsWith('/') || !to || status === '404') return [];
    return { from: from.replaceAll('\0', ':part'), to: to.includes('\0') ? undefined : to };
  });
}

/** Returns what the usual hosting services are told. A `_redirects` file may lie in any of the folders. */
export function deployedRedirects(files: SiteFiles, folders: readonly string[]): Redirect[] {
  const lists = [
    ...folders.map((folder) => `${folder}/_redirects`),
    'layouts/index.redirects',
    'layouts/home.redirects',
  ];
  const configs = ['netlify.toml', 'vercel.json', 'firebase.json'].filter((name) => files.kind(name));
  const entries = configs.flatMap((name) => ['redirects', 'rewrites'].flatMap((key) => files.settings(name).find(key)));
  return [
    ...lists.filter((path) => files.kind(path) === 'file').flatMap((path) => listedIn(files.text(path))),
    ...entries
      .flatMap(({ children }) => children)
      .flatMap((entry) => {
        const from = entry.at('from').text ?? entry.at('source').text;
        const to = entry.at('to').text ?? entry.at('destination').text;
        return from?.startsWith('/') && entry.at('status').text !== '404' ? { from, to } : [];
      }),
  ];
}

const redirectsOf = siteView((workspace, site: DescribedSite) => {
  const files = site.files(workspace);
  const folders = [...assetsOf(site), ...site.sections.slice(0, 1)].map(({ path }) => files.relative(path));
  const all = [...(site.description.redirects?.(files) ?? []), ...deployedRedirects(files, ['.', ...folders])];
  // One that catches every URL is there for what is missing, and mends no link.
  const open = all.filter(({ from }) => PARAMETER.test(from) && /^\/?[\w.-]/.test(from));
  return {
    all,
    exact: new Map(all.filter(({ from }) => !PARAMETER.test(from)).map((each) => [keyOf(site, each.from), each])),
    rewriters: open.map(({ from, to = '' }) => urlRewriter(routeKey(from), to)),
  };
});

/** Returns the redirect that sends a URL on, if there is one. It has no destination if only a build knows that. */
export function redirectOf(workspace: Workspace, site: DescribedSite, url: string): Redirect | undefined {
  const { exact, rewriters } = redirectsOf(workspace, site);
  const listed = exact.get(keyOf(site, url));
  if (listed) return listed;
  for (const rewrite of rewriters) {
    const to = rewrite(routeKey(url));
    if (to !== undefined) return { from: url, to };
  }
  return undefined;
}

/** Returns the last segment of a URL that is written out. Where others may follow it, it keeps its slash. */
function lastFixedSegment(url: string): string {
  const fixed = routeKey(url).split(PARAMETER);
  const name = fixed.findLast((part, index) => index % 2 === 0 && /[^/]/.test(part)) ?? '';
  return paths.basename(name.replace(/\/$/, '')) + (fixed.at(-1) === name ? '' : '/');
}

/** Returns the last segments of the URLs that are sent on to one that ends in a segment which `isWanted`. */
export function redirectedNames(
  workspace: Workspace,
  site: DescribedSite,
  isWanted: (name: string) => boolean,
): string[] {
  return redirectsOf(workspace, site).all.flatMap(({ from, to }) => {
    const target = to?.startsWith('/') ? to.replace(/[#?].*/, '') : undefined;
    if (target === undefined) return [];
    const [was, is] = [lastFixedSegment(from), lastFixedSegment(target.replace(/\$\d/g, '*'))];
    // From `/old/*` to `/new/:splat` a link keeps its last segment, unless that is `old` itself.
    if (was.endsWith('/') && is.endsWith('/')) return isWanted(is.slice(0, -1)) ? was.slice(0, -1) : [];
    return is.endsWith('/') || isWanted(is) ? was : [];
  });
}
