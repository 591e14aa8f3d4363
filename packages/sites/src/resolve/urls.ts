import { escapeRegExp, type Link, paths, withoutIndex } from '@kblint/core';
import { spellLike } from './spelling.ts';

// A URL here is a path from the top of a site, with a leading slash.

/** Joins like `paths.join`, but keeps a last slash. */
export function joinUrl(folder: string, name: string): string {
  const url = paths.join('/', `${folder}/${name}`);
  return url !== '/' && (name === '' || name.endsWith('/')) ? `${url}/` : url;
}

/** This fits a link that a browser ends with a slash: `a/`, `.` and `a/..`. */
const NAMES_FOLDER = /(?:^|\/)\.{0,2}$/;

/**
 * Returns the URL that a browser makes of a link on a page, or nothing if that leaves the site. A link may climb above
 * `base` and come back. Above the top of the domain it stops, but only a site's address says where that is.
 */
export function followUrl(pageUrl: string, path: string, base: string, hasAddress: boolean): string | undefined {
  const top = path.startsWith('/') ? '/' : hasAddress ? base : '/\0';
  const url = paths.join(
    path.startsWith('/') ? '/' : paths.join(top, pageUrl.slice(1, pageUrl.lastIndexOf('/') + 1)),
    path,
  );
  const inside = below(url, top);
  return inside && inside !== '/' && NAMES_FOLDER.test(path) ? `${inside}/` : inside;
}

/** Returns a URL without a prefix, or nothing if it lacks that. */
export function below(url: string, prefix: string): string | undefined {
  if (prefix === '/') return url;
  const folder = paths.join('/', prefix);
  return paths.isInside(folder, url) ? `/${paths.relative(folder, url)}` : undefined;
}

/** Returns `/docs` for `https://tea.org/docs/`. */
export const basePathOf = (address = ''): string => paths.join('/', address.replace(/^(?:\w+:)?\/\/[^/]*/, ''));

const IS_KEY = /^(?:\/[\w-]+)+$/;

/** Returns what `a`, `a/`, `a.html` and `a/index.html` share. */
export function routeKey(url: string): string {
  if (IS_KEY.test(url)) return url;
  return paths.join('/', (url.endsWith('.html') ? withoutIndex(url.slice(0, -5), ['index']) : url).normalize());
}

/** Compiles a URL in which `*` is a part of one segment, and `**` any number of them. */
export function wildcardPattern(url: string): RegExp {
  const parts = url.replace(/(?:\/\*\*)+/g, '\0').split(/\*+/);
  return new RegExp(`^${parts.map(escapeRegExp).join('[^/]*').replaceAll('\0', '(?:/.*)?')}$`);
}

/** Returns the way from a page to a URL, in the link's style. A link from the top keeps the site's `base` if it has it. */
export function spellUrl(link: Link, pageUrl: string, url: string, base = '/'): string {
  const prefix = link.path.startsWith('/') && below(link.path, base) !== undefined ? base : '/';
  const ending = paths.extension(link.path);
  let target = url;
  if (url.endsWith('/') && paths.basename(link.path) === 'index.html') target += 'index.html';
  else if (url.endsWith('.html') && !ending && !link.path.endsWith('/')) target = url.slice(0, -5);
  const hasSlash = target.endsWith('/') && (link.path.endsWith('/') || ending !== '');
  const folder = pageUrl.slice(0, pageUrl.lastIndexOf('/')) || '/';
  return spellLike(link, folder, '/', paths.join(prefix, target.slice(1)), hasSlash);
}
