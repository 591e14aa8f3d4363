import { type Link, paths } from '@kblint/core';
import { spellLike } from './spelling.ts';

// A URL here is a path from the top of a site, with a leading slash.

/** Unlike `paths.join`, it keeps a last slash. */
export function joinUrl(folder: string, name: string): string {
  const url = paths.join('/', `${folder}/${name}`);
  return url !== '/' && (name === '' || name.endsWith('/')) ? `${url}/` : url;
}

const SITE = '/\0';

/** The URL that a browser makes of a link on a page, or `undefined` if that leaves the site. */
export function followUrl(pageUrl: string, path: string): string | undefined {
  const url = paths.join(path.startsWith('/') ? SITE : SITE + pageUrl.slice(0, pageUrl.lastIndexOf('/')), path);
  return paths.isInside(SITE, url) ? url.slice(SITE.length) || '/' : undefined;
}

/** A URL without a prefix, or `undefined` if it lacks that. */
export function below(url: string, prefix: string): string | undefined {
  if (prefix === '/') return url;
  const folder = paths.join('/', prefix);
  return paths.isInside(folder, url) ? `/${paths.relative(folder, url)}` : undefined;
}

/** The path of a site's address. */
export const basePathOf = (address = ''): string => paths.join('/', address.replace(/^(?:\w+:)?\/\/[^/]*/, ''));

const IS_KEY = /^(?:\/[\w-]+)+$/;

/** Servers take `a`, `a/`, `a.html` and `a/index.html` for one another. */
export const routeKey = (url: string): string =>
  IS_KEY.test(url) ? url : paths.join('/', url.normalize().replace(/(?:(?:^|\/)index)?\.html$/, ''));

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** `*` is a part of one segment, and `**` any number of them. */
export function wildcardPattern(url: string): RegExp {
  const parts = url.replace(/(?:\/\*\*)+/g, '\0').split(/\*+/);
  return new RegExp(`^${parts.map(escapeRegExp).join('[^/]*').replaceAll('\0', '(?:/.*)?')}$`);
}

/** The way from a page to a URL, in the link's style. A link from the top keeps the site's `base` if it has it. */
export function spellUrl(link: Link, pageUrl: string, url: string, base = '/'): string {
  const prefix = link.path.startsWith('/') && below(link.path, base) !== undefined ? base : '/';
  const ending = paths.extension(link.path);
  let target = url;
  if (url.endsWith('/') && /(?:^|\/)index\.html$/.test(link.path)) target += 'index.html';
  else if (url.endsWith('.html') && !ending && !link.path.endsWith('/')) target = url.slice(0, -5);
  const hasSlash = target.endsWith('/') && (link.path.endsWith('/') || ending !== '');
  const folder = pageUrl.slice(0, pageUrl.lastIndexOf('/')) || '/';
  return spellLike(link, folder, '/', paths.join(prefix, target.slice(1)), hasSlash);
}
