import {
  bracketsAsWildcards,
  type Page,
  type PageFolder,
  type Redirect,
  type Relocation,
  type SiteFiles,
  type SiteSource,
  scriptNames,
} from '../kit/index.ts';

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
