import type { Link, LinkInPlace, Resolution, WorkspaceFile } from '@kblint/core';
import type { Draft } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import { type IntendedTarget, intendedTargetOf, reaches } from './intended-target.ts';
import type { OldLink } from './old-links.ts';

/** This is a link of the new files, with what is known of its past. */
export interface TrackedLink {
  link: Link;
  file: WorkspaceFile;
  resolution: Resolution;
  /** A link in new text has none. */
  oldLink?: OldLink;
  intended?: IntendedTarget;
  /** A link that worked has this where it or its target has moved, and so may be read in another way. */
  move?: [now: LinkInPlace, before: LinkInPlace];
  /** It reaches its target only as kblint guesses that the site reads it. */
  isUnsure?: boolean;
}

/** This is a link that does not lead where it should. */
export type MisdirectedLink = TrackedLink & { intended: IntendedTarget };

/** This is a link that worked and would not. It is given as it is now, unless the operation itself writes it. */
export interface BrokenLink {
  link: Link;
  file: WorkspaceFile;
  /** This is absent if it would no longer be a link at all. */
  misdirected?: MisdirectedLink;
}

function moveOf(tracked: TrackedLink, { draft, before, after }: Preview): TrackedLink['move'] {
  const { link, file, resolution, oldLink, intended } = tracked;
  if (oldLink?.resolution.status !== 'found' || !intended) return undefined;
  // A link may reach its place through a page that includes it.
  const isThere = resolution.status === 'found' && reaches(draft, resolution, intended);
  const [target, oldTarget] = [isThere ? resolution.path : intended.page, oldLink.resolution.path];
  if (file.path === oldLink.file.path && target === oldTarget) return undefined;
  return [
    { link, from: file, target, workspace: after },
    { link: oldLink.link, from: oldLink.file, target: oldTarget, workspace: before },
  ];
}

/** Tells whether a link may miss its heading, on a site whose ids only its build can make. */
function guessesId({ link, resolution, oldLink }: TrackedLink, { after }: Preview): boolean {
  if (resolution.status !== 'found' || oldLink?.resolution.status !== 'found' || !resolution.anchor) return false;
  const { anchor, path } = resolution;
  const old = oldLink.resolution.anchor;
  const isGuess = after.file(path)?.syntax?.ids?.isGuess;
  if (isGuess?.(anchor)) return anchor.title !== old?.title;
  // Any spelling may have been the true one, but once the id is written out, only that is.
  return old !== undefined && isGuess?.(old) === true && link.fragment !== anchor.id;
}

/** Pairs each link of the new files with the old link that it comes from, and the target that it should reach. */
export function trackLinks(preview: Preview): TrackedLink[] {
  const { draft, oldLinks, documents, project } = preview;
  const { workspace } = project;
  const files = documents.flatMap((path) => workspace.file(path) ?? []);
  return files.flatMap((file) =>
    file.facts.links.map((link): TrackedLink => {
      const { position, leadsTo } = draft.originOf({ path: file.path, offset: link.start });
      const oldLink = position && oldLinks.linkAt(position);
      const promised: IntendedTarget | undefined = leadsTo ? { status: 'found', page: leadsTo } : undefined;
      const intended = oldLink ? intendedTargetOf(draft, oldLink, file.path) : promised;
      const tracked: TrackedLink = { link, file, resolution: workspace.resolve(link, file), oldLink, intended };
      const move = moveOf(tracked, preview);
      const losesReading = move !== undefined && file.language.links?.keepsReadings?.(...move) === false;
      return Object.assign(tracked, { move, isUnsure: losesReading || guessesId(tracked, preview) });
    }),
  );
}

/** Returns the links that miss their targets, or keep a fragment that they no longer need. */
export const misdirectedAmong = (draft: Draft, trackedLinks: readonly TrackedLink[]): MisdirectedLink[] =>
  trackedLinks.filter((each): each is MisdirectedLink => {
    const { intended, link, resolution, isUnsure } = each;
    if (!intended) return false;
    return (
      isUnsure || !reaches(draft, resolution, intended) || (intended.isWhole === true && link.fragment !== undefined)
    );
  });

/** Returns the links that worked, and now miss their targets or are no longer read as links. */
export function brokenAmong({ draft, oldLinks }: Preview, trackedLinks: readonly TrackedLink[]): BrokenLink[] {
  const works = ({ resolution }: OldLink) => resolution.status === 'found';
  const present = new Set(trackedLinks.map(({ oldLink }) => oldLink));
  const vanished = oldLinks.all
    .filter((oldLink) => works(oldLink) && !present.has(oldLink))
    .filter(({ file, link }) => draft.positionAfter({ path: file.path, offset: link.start }));
  const misdirectedLinks = misdirectedAmong(draft, trackedLinks).filter(({ oldLink }) => !oldLink || works(oldLink));
  // A spelling that failed may read as several links, as `a,b.md` does in a YAML list. It is still one old link.
  const byOrigin = new Map(misdirectedLinks.map((each) => [each.oldLink ?? each, each]));
  return [...Array.from(byOrigin, ([origin, misdirected]) => ({ ...origin, misdirected })), ...vanished];
}
