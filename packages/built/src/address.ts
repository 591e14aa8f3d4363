import { percentDecode } from '@kblint/core';
import { hasHost } from './browser.ts';
import type { BuiltFolder } from './folder.ts';
import type { BuiltPage } from './page.ts';

/** This stands for the site's own host where that is not known. No name under `.invalid` can be another site's. */
const NO_HOST = 'http://built.invalid';
/** So many pages are enough to show where a site is served. */
const SAMPLE = 200;
/** A path that is found from the links has at most so many names. */
const DEEPEST = 3;

const withSlash = (path: string) => path.replace(/\/?$/, '/');

/** Reads a path such as `/docs`, or a whole address, as the address of a folder. */
export function addressOf(given: string): URL | undefined {
  const url = URL.parse(withSlash(given), NO_HOST);
  return url?.protocol.startsWith('http') ? url : undefined;
}

/** A canonical link ends in the page's own path, and so has the site's address before that. */
function canonicalAddress(url: string, { canonical = '' }: BuiltPage): string | undefined {
  const own = url.replace(/(?:\/index)?\.html$/, '');
  const whole = percentDecode(canonical).replace(/(?:\/index)?\.html$|\/$/, '');
  return own !== '' && whole.endsWith(own) ? whole.slice(0, -own.length) : undefined;
}

/**
 * Finds the address that a site is served at. It is the one that the pages or the host's settings name, if links work
 * under it, and otherwise the path under which most links from the top do.
 */
export function findAddress(
  folder: BuiltFolder,
  pages: ReadonlyMap<string, BuiltPage>,
  configured: readonly string[],
): URL {
  const sample = [...pages].filter((_, index) => index % Math.ceil(pages.size / SAMPLE) === 0);
  const named = [
    ...sample.flatMap(([url, page]) => canonicalAddress(url, page) ?? []).slice(0, 1),
    ...configured,
  ].flatMap((each) => addressOf(each) ?? []);
  const links = sample.flatMap(([, page]) => page.links).filter(({ href }) => !hasHost(href));
  // Authors put a wrong folder before a path, so only a theme's links can speak against a whole address.
  const trustsTheme = named.some(({ origin }) => origin !== NO_HOST) && links.some(({ isFrame }) => isFrame);
  const hrefs = links.filter(({ isFrame }) => isFrame || !trustsTheme).map(({ href }) => href);
  const rooted = [
    ...new Set(hrefs.filter((href) => href.startsWith('/')).map((href) => percentDecode(href.replace(/[?#].*/, '')))),
  ];
  const working = (base: string) =>
    rooted.filter((path) => path.startsWith(base) && folder.fileAt(path.slice(base.length - 1))).length;
  const counts = new Map([['/', 0]]);
  for (const names of rooted.map((path) => path.split('/'))) {
    for (let length = 1; length < Math.min(names.length, DEEPEST + 2); length++) {
      const base = `${names.slice(0, length).join('/')}/`;
      const rest = names.slice(length).join('/');
      // Any dead link to a folder would lead to the home page, if the site were served there.
      if (rest !== '' && folder.fileAt(`/${rest}`)) counts.set(base, (counts.get(base) ?? 0) + 1);
    }
  }
  const [best = '/'] = [...counts].sort(([, a], [, b]) => b - a)[0] ?? [];
  // A build for a preview is often told another path than the config has.
  const isBorneOut = ({ pathname }: URL) => 4 * working(percentDecode(pathname)) >= working(best);
  return named.find(isBorneOut) ?? new URL(best, named[0] ?? NO_HOST);
}
