import { percentDecode } from '@kblint/core';
import type { BuiltFolder } from './folder.ts';
import type { BuiltPage } from './page.ts';

/** This stands for the site's own host where that is not known. No name under `.invalid` can be another site's. */
const NO_HOST = 'http://built.invalid';
/** So many pages are enough to show where a site is served. */
const SAMPLE = 200;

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
  const hrefs = sample.flatMap(([, { links }]) => links.map(({ href }) => href));
  const rooted = [
    ...new Set(hrefs.filter((href) => /^\/(?!\/)/.test(href)).map((href) => percentDecode(href.replace(/[?#].*/, '')))),
  ];
  const working = (base: string) =>
    rooted.filter((path) => path.startsWith(base) && folder.fileAt(path.slice(base.length - 1))).length;
  const starts = rooted.flatMap((path) =>
    Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1)).slice(0, 4),
  );
  const [best = '/'] = [...new Set(['/', ...starts])]
    .map((base) => ({ base, count: working(base) }))
    .sort((a, b) => b.count - a.count)
    .map(({ base }) => base);
  const named = [
    ...sample.flatMap(([url, page]) => canonicalAddress(url, page) ?? []).slice(0, 1),
    ...configured,
  ].flatMap((each) => addressOf(each) ?? []);
  // A build for a preview is often told another path than the config has.
  const isBorneOut = ({ pathname }: URL) => 4 * working(percentDecode(pathname)) >= working(best);
  return named.find(isBorneOut) ?? new URL(best, named[0] ?? NO_HOST);
}
