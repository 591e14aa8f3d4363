import { appendTo, type Edit, isUnchecked, paths, type Renaming, type Resolution } from '@kblint/core';
import { openDocument } from '@kblint/knowledge';
import { noteNameOf } from '../passages/writing.ts';
import type { Draft } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import { withDotOf, withLettersOf } from './habits.ts';
import { reaches } from './intended-target.ts';
import type { TrackedLink } from './tracked-links.ts';

// No link needs these changes in order to work, but an author would make them.

/** This matches the `../../` of `../../issues`. */
const CLIMB = /^(?:\.\/)?(?:\.\.\/)+/;

/** Keeps a link that climbs to where kblint cannot follow, such as `../../issues`, pointing the same way. */
export function adjustClimb({ link, file, oldLink }: TrackedLink, draft: Draft): Edit | undefined {
  const climb = CLIMB.exec(link.path)?.[0];
  if (!climb || !oldLink || !isUnchecked(oldLink.resolution) || link.path !== oldLink.link.path) return undefined;
  const [oldFolder, folder] = [paths.dirname(oldLink.file.path), paths.dirname(file.path)];
  const way = paths.relative(folder, draft.pathOf(paths.join(oldFolder, climb)));
  const text = `${climb.startsWith('./') ? './' : ''}${way && `${way}/`}`;
  if (folder === oldFolder || text === climb || !/^[\w./-]*$/.test(text)) return undefined;
  return { start: link.pathStart, end: link.pathStart + climb.length, text };
}

/** Turns `../docs/a.md` back into `a.md` in a file that has moved into `docs`, although both work. */
export function dropDetour(tracked: TrackedLink, text: string, { before, after }: Preview): Edit | undefined {
  const { link, file, oldLink, resolution } = tracked;
  if (oldLink?.resolution.status !== 'found' || resolution.status !== 'found' || link.path !== oldLink.link.path)
    return undefined;
  if (paths.dirname(file.path) === paths.dirname(oldLink.file.path)) return undefined;
  const { links } = file.language;
  const written = text.slice(link.pathStart, link.pathEnd);
  const [usual, spelled] = [
    links?.spellPath?.(oldLink.link, oldLink.file, oldLink.resolution.path, before),
    links?.spellPath?.(link, file, resolution.path, after),
  ].map((each) => each && withDotOf(written, withLettersOf(written, undefined, each)));
  return usual === written && spelled ? { start: link.pathStart, end: link.pathEnd, text: spelled } : undefined;
}

/** Drops the file's name from a link that has come to lie in the same file as its target. */
export function dropOwnPath(tracked: TrackedLink, text: string, { draft, after }: Preview): Edit | undefined {
  const { link, file, oldLink, intended, resolution } = tracked;
  if (oldLink?.resolution.status !== 'found' || resolution.status !== 'found' || intended?.position?.path !== file.path)
    return undefined;
  const { path, anchorPath = path } = oldLink.resolution;
  if (link.path === '' || anchorPath === oldLink.file.path || !resolution.anchor) return undefined;
  const structure = file.language.write?.structure;
  // A tag without its path would write no URL.
  if (structure?.tagEnd?.(link, text) !== undefined) return undefined;
  const narrowed = structure?.narrowLink?.(link, text.slice(link.start, link.end), resolution.anchor);
  if (narrowed) return { start: link.start, end: link.end, text: narrowed };
  const works = reaches(draft, after.resolve({ ...link, path: '' }, file), intended);
  return works ? { start: link.pathStart, end: link.pathEnd, text: '' } : undefined;
}

function namesOf(resolution: Resolution | undefined): Renaming['to'] | undefined {
  if (resolution?.status !== 'found') return undefined;
  return { note: noteNameOf(resolution.path), heading: resolution.anchor?.title };
}

/** Returns edits, by file, to the labels that repeat a name that their link's target no longer has. */
export async function staleLabels(
  trackedLinks: readonly TrackedLink[],
  { project }: Preview,
): Promise<Map<string, Edit[]>> {
  const renamings = new Map<string, Renaming[]>();
  for (const { link, file, oldLink, resolution } of trackedLinks) {
    const [from, to] = [namesOf(oldLink?.resolution), namesOf(resolution)];
    const isRenamed = from && to && (from.note !== to.note || from.heading !== to.heading);
    if (isRenamed && file.language.write?.structure?.renameLabels) appendTo(renamings, file.path, { link, from, to });
  }
  const edits = new Map<string, Edit[]>();
  for (const [path, inFile] of renamings) {
    const { document } = await openDocument(project, path);
    const found = document.language.write?.structure?.renameLabels?.(document, inFile) ?? [];
    if (found.length > 0) edits.set(path, found);
  }
  return edits;
}
