import {
  baseIn,
  bracketsAsWildcards,
  isRawHtml,
  type Lookup,
  nameOf,
  type Page,
  type PageFolder,
  type Redirect,
  type Relocation,
  type SiteDescription,
  type SiteFiles,
  type SiteSource,
  scriptNames,
} from '../kit/index.ts';
import { withoutSlash } from './scripted.ts';

// Nextra and Fumadocs both lie in a Next.js application, whose routes are targets too.

export const NEXT_CONFIGS = scriptNames('next.config');

/** Drops the folders `(group)` and `@slot`, which are no part of a URL. */
export const withoutGroups = (path: string): string => path.replace(/(?<=^|\/)(?:\([^/]*\)|@[^/]*)(?:\/|$)/g, '');

/** Returns a folder of the application, which may lie in `src`. */
export const underSrc = (site: SiteSource, name: string): string => (site.kind(`src/${name}`) ? `src/${name}` : name);

/** A route that takes any path is the one that serves the content folder, and no page itself. */
export const appFolder = (site: SiteSource): PageFolder => ({
  folder: underSrc(site, 'app'),
  url: '/',
  files: /\.(?:mdx?|[jt]sx?)$/,
  copies: false,
  route({ stem }) {
    const [, folder] = /^(.*?)\/?(?:page|route)$/.exec(stem) ?? [];
    if (folder === undefined || folder.includes('[...')) return undefined;
    const url = withoutGroups(folder);
    return bracketsAsWildcards(url.replace(/^\[(?:lang|locale)\](?:\/|$)/, ''));
  },
});

/** Returns the parts of a description that the Next.js config decides: the base, and how the URLs of `pages` end. */
export function nextUrls(site: SiteSource, pages: readonly PageFolder[]) {
  const config = site.settings(NEXT_CONFIGS.find((name) => site.kind(name)) ?? 'next.config.mjs');
  const [slash, base] = [config.first('trailingSlash'), config.first('basePath')];
  const hasSlash = slash.value === true;
  const ended = (url: string) => (hasSlash ? `${url.replace(/\/$/, '')}/` : withoutSlash(url));
  // A server redirects a URL with the wrong ending, but an export has only its files.
  const writesFiles = !hasSlash && config.find('output').some(({ text }) => text === 'export');
  const urls = {
    pages: pages.map((each) => ({ ...each, route: (page: Page) => [each.route?.(page) ?? []].flat().map(ended) })),
    base: base.exists ? baseIn(base) : '/',
    exactUrls: !slash.isComputed,
    trailingSlash: slash.isComputed ? 'either' : writesFiles ? 'exact' : undefined,
  } satisfies Partial<SiteDescription>;
  /** `next/link` adds the base, and mends the last slash of a link from the top. */
  const link = {
    by: 'url',
    when: (each) => !isRawHtml(each),
    addsBase: 'always',
    writes(path) {
      if (writesFiles && nameOf(path) === 'index') return `${path}.html`;
      return hasSlash || !path.startsWith('/') ? path : withoutSlash(path);
    },
  } satisfies Lookup;
  return { urls, link };
}

/** Returns the file that may send any URL elsewhere, if there is one. */
export const middlewareOf = (site: SiteSource): string | undefined =>
  ['middleware', 'proxy', 'src/middleware', 'src/proxy'].flatMap(scriptNames).find((name) => site.kind(name));

/** Returns the redirects and rewrites of the Next.js config. */
export function nextRedirects(files: SiteFiles): Redirect[] {
  const config = NEXT_CONFIGS.find((name) => files.kind(name));
  const sources = config ? files.settings(config).find('source') : [];
  return sources.flatMap(({ text, parent }) =>
    text && parent?.at('destination').exists ? { from: text, to: parent.at('destination').text } : [],
  );
}

/** Says how to redirect a page that has moved. */
export const nextRedirect = ({ from, to }: Relocation): string =>
  `Add { source: '${from.url}', destination: '${to.url}', permanent: true } to "redirects" in the Next.js config.`;

/** In the application's own folder, each page has a folder to itself. */
export const appKey = ({ path }: Page): string | undefined =>
  /(?:^|\/)app\/(?:.*\/)?page\.mdx?$/.test(path) ? '{{slug}}/page' : undefined;
