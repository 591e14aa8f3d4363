import { paths, type Workspace } from '@kblint/core';
import type { Redirect, SiteFiles } from '../description.ts';
import { type DescribedSite, siteView } from '../site/described-site.ts';
import { assetsOf, keyOf } from './routes.ts';
import { escapeRegExp, routeKey } from './urls.ts';

/** Netlify's and Cloudflare's list, which a template may complete. */
function listedIn(text: string): Redirect[] {
  const lines = text.replace(/\{\{.*?\}\}/g, '\0').matchAll(/^[ \t]*(\/\S*)[ \t]+(\S+)(?:[ \t]+(\d+))?/gm);
  return Array.from(lines).flatMap(([, from = '', to = '', status]) =>
    status === '404' ? [] : { from: from.replaceAll('\0', ':part'), to: to.includes('\0') ? undefined : to },
  );
}

/** What the usual hosting services are told. */
function deployed(site: DescribedSite, files: SiteFiles, relative: (path: string) => string): Redirect[] {
  const folders = ['.', ...[...assetsOf(site), ...site.sections.slice(0, 1)].map(({ path }) => relative(path))];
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

const VARIABLE = /(\/?:\w+(?:\([^()]*\))?[*+?]?|\(\.[*+]\)|\*+)/;

function matcherOf({ from, to }: Redirect): (url: string) => string | undefined | false {
  const names: string[] = [];
  const source = routeKey(from)
    .split(VARIABLE)
    .map((part, index) => {
      if (index % 2 === 0) return escapeRegExp(part);
      names.push(/\w+/.exec(part)?.[0] ?? 'splat');
      const choices = /\(([\w|.-]+)\)/.exec(part)?.[1];
      const slash = part.startsWith('/') ? '/' : '';
      if (/[*+]/.test(part)) return slash ? '(?:/(.*))?' : '(.*)';
      return `${slash}(${choices ?? '[^/]+'})`;
    });
  const pattern = new RegExp(`^${source.join('').replace(/\/\(\.\*\)$/, '(?:/(.*))?')}$`);
  return (url) => {
    const match = pattern.exec(url);
    return match
      ? to?.replace(/:([a-z]\w*)[*+]?|\$(\d)/gi, (_, name, digit) => match[digit ?? names.indexOf(name) + 1] ?? '')
      : false;
  };
}

const redirectsOf = siteView((workspace, site: DescribedSite) => {
  const files = site.files(workspace);
  const all = [
    ...(site.description.redirects?.(files) ?? []),
    ...deployed(site, files, (path) => files.relative(path)),
  ];
  return {
    all,
    exact: new Map(all.filter(({ from }) => !VARIABLE.test(from)).map(({ from, to }) => [keyOf(site, from), to])),
    // One that catches every URL is there for what is missing, and mends no link.
    matchers: all.filter(({ from }) => VARIABLE.test(from) && /^\/?[\w.-]/.test(from)).map(matcherOf),
  };
});

/** Where a URL is sent on to: `false` if it is not, and `undefined` if it is not known where. */
export function redirectOf(workspace: Workspace, site: DescribedSite, url: string): string | undefined | false {
  const { exact, matchers } = redirectsOf(workspace, site);
  const key = keyOf(site, url);
  if (exact.has(key)) return exact.get(key);
  for (const matcher of matchers) {
    const target = matcher(routeKey(url));
    if (target !== false) return target;
  }
  return false;
}

/** The last segment of a URL that is written out. Where others may follow it, it keeps its slash. */
function lastFixedSegment(url: string): string {
  const fixed = routeKey(url).split(VARIABLE);
  const name = fixed.findLast((part, index) => index % 2 === 0 && /[^/]/.test(part)) ?? '';
  return paths.basename(name.replace(/\/$/, '')) + (fixed.at(-1) === name ? '' : '/');
}

/** The last segments of the URLs that are sent on to one that ends in a segment which `isWanted`. */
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
