import type { Page, PageFolder, Redirect, Relocation, SiteFiles, SiteSource } from '../kit/index.ts';

// What Nextra and Fumadocs share: the routes of the Next.js application around them.

export const NEXT_CONFIGS = ['mjs', 'ts', 'js', 'mts'].map((ending) => `next.config.${ending}`);

export const withoutGroups = (path: string): string => path.replace(/(?<=^|\/)(?:\([^/]*\)|@[^/]*)(?:\/|$)/g, '');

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
    return [url.replace(/^\[(?:lang|locale)\](?:\/|$)/, '').replace(/\[\w+\]/g, '*')];
  },
});

export function nextRedirects(files: SiteFiles): Redirect[] {
  const config = NEXT_CONFIGS.find((name) => files.kind(name));
  const sources = config ? files.settings(config).find('source') : [];
  return sources.flatMap(({ text, parent }) =>
    text && parent?.at('destination').exists ? { from: text, to: parent.at('destination').text } : [],
  );
}

export const nextRedirect = ({ from, to }: Relocation): string =>
  `Add { source: '${from.url}', destination: '${to.url}', permanent: true } to "redirects" in the Next.js config.`;

/** In the application's own folder, each page has a folder to itself. */
export const appKey = ({ path }: Page): string | undefined =>
  /(?:^|\/)app\/(?:.*\/)?page\.mdx?$/.test(path) ? '{{slug}}/page' : undefined;
