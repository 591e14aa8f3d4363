import { type Anchor, paths, type Resolution } from '@kblint/core';
import type { Spot } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';
import type { Lead } from './old-links.ts';

/** Where a link has to lead after a change. */
export interface Aim {
  page: string;
  place?: Spot & { kind?: Anchor['kind'] };
  /** The anchor that it led to is gone. */
  lost?: boolean;
  /** The heading that it led to is the page's title now, so it needs no fragment. */
  isWhole?: boolean;
  /** How well it works now. One that does not is kept pointing the same way, but nothing depends on that. */
  status: Resolution['status'];
}

/** The page that shows the text of `holder`, which is no longer `page` if the include has moved out of that. */
function pageShowing(draft: Draft, holder: string, page: string): string {
  const { workspace } = draft.project;
  const file = holder !== page && draft.files.has(page) ? workspace.file(page) : undefined;
  const include = file?.facts.links.find((link) => {
    const resolution = link.kind === 'include' ? workspace.resolve(link, file) : undefined;
    return resolution?.status === 'found' && resolution.path === holder;
  });
  return (include && draft.placeOf({ path: page, offset: include.start })?.path) ?? draft.pathOf(page);
}

function aimOfWorking(draft: Draft, { link }: Lead, resolution: Extract<Resolution, { status: 'found' }>): Aim {
  const { status, path, anchor, anchorPath: holder = path } = resolution;
  const whole = draft.linkTargets.get(link);
  if (whole) return { status, page: whole };
  const page = draft.pathOf(path);
  if (!anchor) {
    const title = link.fragment ? undefined : draft.removed.get(path)?.title;
    return { status, page, place: title && draft.placeOf(title) };
  }
  const spot = { path: holder, offset: anchor.start };
  const titled = draft.pageTitledBy(spot);
  if (titled) return { status, page: titled, isWhole: true };
  const place = draft.placeOf(spot);
  if (!place) return { status, page, lost: true };
  return {
    status,
    page: place.path === draft.pathOf(holder) ? pageShowing(draft, holder, path) : place.path,
    place: { ...place, kind: anchor.kind },
  };
}

/** `from` is the file that holds the link afterwards. `undefined` if the link may lead anywhere. */
export function aimOf(draft: Draft, lead: Lead, from: string): Aim | undefined {
  const { link, file, resolution } = lead;
  const { status } = resolution;
  if (status === 'found') return aimOfWorking(draft, lead, resolution);
  if (status === 'unknown' || link.path === '') return undefined;
  if (status === 'missing-anchor') {
    const page = draft.project.workspace.resolve({ ...link, fragment: undefined }, file);
    return page.status === 'found' ? { status, page: draft.pathOf(page.path) } : undefined;
  }
  const folder = paths.dirname(file.path);
  const isRelative = paths.dirname(resolution.path) === paths.dirname(paths.join(folder, link.path));
  const isStranded = isRelative && paths.dirname(from) !== folder;
  return status === 'ambiguous' || isStranded ? { status, page: draft.pathOf(resolution.path) } : undefined;
}

export const marks = (anchor: Anchor, { offset, kind }: NonNullable<Aim['place']>): boolean =>
  anchor.start <= offset && offset < anchor.end && (kind === undefined || anchor.kind === kind);

export function reaches(draft: Draft, resolution: Resolution, { page, place, lost, status }: Aim): boolean {
  if (resolution.status === 'unknown') return false;
  if (status !== 'found') return resolution.path === page;
  if (resolution.status !== 'found') return false;
  const { path, anchor, anchorPath: holder = path } = resolution;
  if (place) return anchor !== undefined && holder === place.path && marks(anchor, place);
  // New text may bring the lost anchor back, but a namesake further down must not inherit its links.
  const isUsurped = lost && anchor && draft.sourceOf({ path: holder, offset: anchor.start }).spot;
  return path === page && !isUsurped;
}
