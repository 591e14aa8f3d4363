import { type Link, paths, quote } from '@kblint/core';
import { isDestination, isMarkdown } from '@kblint/markdown';
import type { Origin } from '../site/described-site.ts';
import { BY_SOURCE, lookUp, lookupsFor } from './lookups.ts';
import { servedAt, urlsOf } from './routes.ts';
import { basePathOf, below, joinUrl } from './urls.ts';

/** A link names a file of the site, but not in a way that the build follows. */
export interface WrongForm {
  meant: string;
  reason: string;
}

/** Finds the file that a broken link is evidently meant for, and says why that form fails here. */
export function wrongFormOf(link: Link, url: string | undefined, origin: Origin): WrongForm | undefined {
  const { workspace, site, path } = origin;
  if (!isDestination(link) && link.syntax !== 'site-url') return undefined;
  const base = basePathOf(site.description.base);
  const urlOf = (file: string) =>
    urlsOf(workspace, site, file).map((each) => quote(joinUrl(base, each.slice(1)), 160))[0];
  const isRooted = link.path.startsWith('/') || link.syntax === 'site-url';
  const source = lookUp(
    BY_SOURCE,
    isRooted ? { ...link, path: below(paths.join('/', link.path), base) ?? link.path } : link,
    origin,
  );
  const atUrl = url === undefined ? undefined : servedAt(url, origin, 'any');
  const meant = atUrl && !atUrl.isPattern ? atUrl.path : source.status === 'found' ? source.path : undefined;
  const [from, to] = [urlOf(path), meant && urlOf(meant)];
  if (!meant || !to) return undefined;
  const lookups = lookupsFor(origin, link).filter(({ rewriter }) => !rewriter);
  const doublesBase = lookups.some((each) => each.by === 'url' && each.addsBase === 'always');
  if (doublesBase && base !== '/' && below(link.path, base) !== undefined)
    return { meant, reason: `the build puts ${quote(base)} in front of it once more` };
  const startsAtTop = lookups.every((each) => each.by === 'name' || each.from === 'top');
  if (!isRooted && startsAtTop && meant !== atUrl?.path && paths.dirname(path) !== origin.section.path)
    return { meant, reason: `it starts from the top of the site, and its target is published at ${to}` };
  if (isMarkdown(link.path)) {
    if (lookups.some(({ by, drops }) => by === 'file' || drops?.test(link.path)))
      return { meant, reason: `it is published at ${to}` };
    const what = link.syntax === 'html' ? 'raw HTML' : 'a link to a source file';
    return { meant, reason: `nothing on this site rewrites ${what}, and the page is published at ${to}` };
  }
  if (lookupsFor(origin, link).every(({ by }) => by !== 'url'))
    return { meant, reason: 'this site takes such a link for the path of a source file, and not for a URL' };
  if (isRooted || meant === atUrl?.path || !from) return { meant, reason: `it is published at ${to}` };
  const what = link.syntax === 'html' ? 'a path in raw HTML' : 'it';
  return { meant, reason: `${what} starts from the page's URL, ${from}, and not from its file` };
}
