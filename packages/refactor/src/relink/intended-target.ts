import { type Anchor, isUnchecked, paths, type Resolution } from '@kblint/core';
import type { FilePosition } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';
import type { OldLink } from './old-links.ts';

/** This is where a link has to lead after a change. */
export interface IntendedTarget {
  page: string;
  position?: FilePosition & { kind?: Anchor['kind'] };
  /** The anchor that it led to is gone. */
  lost?: boolean;
  /** The heading that it led to is the page's title now, so it needs no fragment. */
  isWhole?: boolean;
  /** This says how well it works now. One that does not is kept pointing the same way, but nothing depends on that. */
  status: Resolution['status'];
}

/** Returns the page that shows the text of `holder`, which is no longer `page` if the include has moved out of that. */
function pageShowing(draft: Draft, holder: string, page: string): string {
  const { workspace } = draft.project;
  const file = holder !== page && draft.files.has(page) ? workspace.file(page) : undefined;
  const include = file?.facts.links.find((link) => {
    const resolution = link.kind === 'include' ? workspace.resolve(link, file) : undefined;
    return resolution?.status === 'found' && resolution.path === holder;
  });
  return (include && draft.positionAfter({ path: page, offset: include.start })?.path) ?? draft.pathOf(page);
}

function targetOfWorkingLink(
  draft: Draft,
  { link }: OldLink,
  resolution: Extract<Resolution, { status: 'found' }>,
): IntendedTarget {
  const { status, path, anchor, anchorPath: holder = path } = resolution;
  const whole = draft.linkTargets.get(link);
  if (whole) return { status, page: whole };
  const page = draft.pathOf(path);
  if (!anchor) {
    const title = link.fragment ? undefined : draft.removed.get(path)?.title;
    return { status, page, position: title && draft.positionAfter(title) };
  }
  const oldPosition = { path: holder, offset: anchor.start };
  const titled = draft.pageTitledBy(oldPosition);
  if (titled) return { status, page: titled, isWhole: true };
  const position = draft.positionAfter(oldPosition);
  if (!position) return { status, page, lost: true };
  return {
    status,
    page: position.path === draft.pathOf(holder) ? pageShowing(draft, holder, path) : position.path,
    position: { ...position, kind: anchor.kind },
  };
}

/** Returns where a link has to lead from the file that holds it afterwards, or nothing if it may lead anywhere. */
export function intendedTargetOf(draft: Draft, oldLink: OldLink, from: string): IntendedTarget | undefined {
  const { link, file, resolution } = oldLink;
  const { status } = resolution;
  if (status === 'found') return targetOfWorkingLink(draft, oldLink, resolution);
  if (isUnchecked(resolution) || link.path === '') return undefined;
  if (status === 'missing-anchor') {
    const page = draft.project.workspace.resolve({ ...link, fragment: undefined }, file);
    return page.status === 'found' ? { status, page: draft.pathOf(page.path) } : undefined;
  }
  const folder = paths.dirname(file.path);
  const isRelative = paths.dirname(resolution.path) === paths.dirname(paths.join(folder, link.path));
  const isLeftBehind = isRelative && paths.dirname(from) !== folder;
  return status === 'ambiguous' || isLeftBehind ? { status, page: draft.pathOf(resolution.path) } : undefined;
}

/** Tells whether an anchor of the right kind holds a position. */
export const coversPosition = (anchor: Anchor, { offset, kind }: NonNullable<IntendedTarget['position']>): boolean =>
  anchor.start <= offset && offset < anchor.end && (kind === undefined || anchor.kind === kind);

/** Tells whether a link leads to its intended target. */
export function reaches(
  draft: Draft,
  resolution: Resolution,
  { page, position, lost, status }: IntendedTarget,
): boolean {
  if (isUnchecked(resolution)) return false;
  if (status !== 'found') return resolution.path === page;
  if (resolution.status !== 'found') return false;
  const { path, anchor, anchorPath: holder = path } = resolution;
  if (position) return anchor !== undefined && holder === position.path && coversPosition(anchor, position);
  // New text may bring the lost anchor back, but a namesake further down must not inherit its links.
  const isTakenOver = lost && anchor && draft.originOf({ path: holder, offset: anchor.start }).position;
  return path === page && !isTakenOver;
}
