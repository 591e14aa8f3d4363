import { type Anchor, FILE_START, isBroken, isUnchecked, paths, quote, type Resolution, unchecked } from '@kblint/core';
import type { Visit } from './browser.ts';
import type { BuiltSite } from './built-site.ts';
import type { BuiltPage } from './page.ts';

const LONGEST_URL = 160;

const anchors = new WeakMap<BuiltPage, Anchor[]>();

/** All the dead links to a page share one list of its ids. */
function anchorsOf(page: BuiltPage | undefined): Anchor[] {
  if (!page) return [];
  const list = anchors.get(page) ?? Array.from(page.ids, (id): Anchor => ({ id, kind: 'explicit', ...FILE_START }));
  anchors.set(page, list);
  return list;
}

/** Says what a dead link lacks in the build, in a clause. */
export function lackOf(visit: Extract<Visit, { url: string }>): string {
  const url = quote(visit.url, LONGEST_URL);
  return visit.status === 'missing-anchor'
    ? `the built page ${url} has no id ${quote(visit.fragment, LONGEST_URL)}`
    : `the build has nothing at ${url}`;
}

/** Returns the build's verdict on a link. Where the model agrees, its words and its target are kept. */
export function verdictOf(
  href: string,
  visit: Visit,
  model: Resolution,
  site: BuiltSite,
  sourceOf: ReadonlyMap<string, string>,
): Resolution {
  if (visit.status === 'outside') return isUnchecked(model) ? model : unchecked('it leads out of the built site');
  // A generator that cannot follow a reference may write a fragment in its place.
  const lacksFile = visit.status === 'missing-file' || (visit.status === 'missing-anchor' && href.startsWith('#'));
  if (lacksFile && model.status === 'missing-file') return model;
  const built = paths.join(site.folder.path, visit.url);
  const known = isUnchecked(model) || model.status === 'missing-file' ? undefined : model.path;
  if (visit.status === 'missing-file')
    return { status: 'missing-file', path: known ?? built, reason: lackOf(visit), meant: known };
  const path = sourceOf.get(visit.url) ?? known ?? built;
  if (visit.status === 'found')
    return isBroken(model) || isUnchecked(model)
      ? { status: 'found', path }
      : ({ ...model, unchecked: undefined } as Resolution);
  const candidates = anchorsOf(site.pages.get(visit.url));
  const reason = `Found no anchor ${quote(visit.fragment, LONGEST_URL)} in the built page ${quote(visit.url, LONGEST_URL)}`;
  return { status: 'missing-anchor', path, candidates, reason };
}
