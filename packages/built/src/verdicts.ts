import { FILE_START, isBroken, isUnchecked, paths, quote, type Resolution, unchecked } from '@kblint/core';
import type { Visit } from './browser.ts';
import type { BuiltSite } from './built-site.ts';

const LONGEST_URL = 160;

/** Says what a dead link lacks in the build, in a clause. */
export function lackOf(visit: Extract<Visit, { url: string }>): string {
  const url = quote(visit.url, LONGEST_URL);
  return visit.status === 'missing-anchor'
    ? `the built page ${url} has no id ${quote(visit.fragment, LONGEST_URL)}`
    : `the build has nothing at ${url}`;
}

/** Returns the build's verdict on a link. Where the model agrees, its words and its target are kept. */
export function verdictOf(
  visit: Visit,
  model: Resolution,
  site: BuiltSite,
  sourceOf: ReadonlyMap<string, string>,
): Resolution {
  if (visit.status === 'outside') return isUnchecked(model) ? model : unchecked('it leads out of the built site');
  // A generator that cannot follow a reference may write a fragment in its place.
  if (visit.status !== 'found' && model.status === 'missing-file') return model;
  const built = paths.join(site.folder.path, visit.url);
  const known = isUnchecked(model) || model.status === 'missing-file' ? undefined : model.path;
  if (visit.status === 'missing-file')
    return { status: 'missing-file', path: known ?? built, reason: lackOf(visit), meant: known };
  const path = sourceOf.get(visit.url) ?? known ?? built;
  if (visit.status === 'found')
    return isBroken(model) || isUnchecked(model)
      ? { status: 'found', path }
      : ({ ...model, unchecked: undefined } as Resolution);
  const candidates = Array.from(site.pages.get(visit.url)?.ids ?? [], (id) => ({
    id,
    kind: 'explicit' as const,
    ...FILE_START,
  }));
  const reason = `Found no anchor ${quote(visit.fragment, LONGEST_URL)} in the built page ${quote(visit.url, LONGEST_URL)}`;
  return { status: 'missing-anchor', path, candidates, reason };
}
