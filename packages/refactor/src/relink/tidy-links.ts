import { type Edit, paths, type Renaming, type Resolution, type Workspace } from '@kblint/core';
import { openDocument } from '@kblint/knowledge';
import type { Draft } from '../plan/draft.ts';
import type { Preview } from '../plan/preview.ts';
import { withDotOf, withLettersOf } from './habits.ts';
import { reaches } from './intended-target.ts';
import type { Follower } from './tracked-links.ts';

// Changes that no link needs in order to work, but that an author would make.

const CLIMB = /^(?:\.\/)?(?:\.\.\/)+/;

/** Keeps a link that climbs to where kblint cannot follow, such as `../../issues`, pointing the same way. */
export function reclimb({ link, file, lead }: Follower, draft: Draft): Edit | undefined {
  const climb = lead?.resolution.status === 'unknown' && link.path === lead.link.path && CLIMB.exec(link.path)?.[0];
  if (!climb) return undefined;
  const [oldFolder, folder] = [paths.dirname(lead.file.path), paths.dirname(file.path)];
  const way = paths.relative(folder, draft.pathOf(paths.join(oldFolder, climb)));
  const text = `${climb.startsWith('./') ? './' : ''}${way && `${way}/`}`;
  if (folder === oldFolder || text === climb || !/^[\w./-]*$/.test(text)) return undefined;
  return { start: link.pathStart, end: link.pathStart + climb.length, text };
}

/** `../docs/a.md` still works from a file that has moved into `docs`, but `a.md` is what it was before it left. */
export function straighten(follower: Follower, text: string, draft: Draft, after: Workspace): Edit | undefined {
  const { link, file, lead, resolution } = follower;
  if (lead?.resolution.status !== 'found' || resolution.status !== 'found' || link.path !== lead.link.path)
    return undefined;
  if (paths.dirname(file.path) === paths.dirname(lead.file.path)) return undefined;
  const { links } = file.language;
  const written = text.slice(link.pathStart, link.pathEnd);
  const [usual, spelled] = [
    links?.spellPath?.(lead.link, lead.file, lead.resolution.path, draft.project.workspace),
    links?.spellPath?.(link, file, resolution.path, after),
  ].map((each) => each && withDotOf(written, withLettersOf(written, undefined, each)));
  return usual === written && spelled ? { start: link.pathStart, end: link.pathEnd, text: spelled } : undefined;
}

/** Drops the file's name from a link that has come to lie in the same file as its target. */
export function shorten(
  { link, file, lead, aim, resolution }: Follower,
  text: string,
  draft: Draft,
  after: Workspace,
): Edit | undefined {
  if (lead?.resolution.status !== 'found' || resolution.status !== 'found' || aim?.place?.path !== file.path)
    return undefined;
  const { path, anchorPath = path } = lead.resolution;
  if (link.path === '' || anchorPath === lead.file.path || !resolution.anchor) return undefined;
  // A tag without its path would write no URL.
  if (file.language.write?.structure?.tagEnd?.(link, text) !== undefined) return undefined;
  const narrowed = file.language.write?.structure?.narrowLink?.(
    link,
    text.slice(link.start, link.end),
    resolution.anchor,
  );
  if (narrowed) return { start: link.start, end: link.end, text: narrowed };
  const works = reaches(draft, after.resolve({ ...link, path: '' }, file), aim);
  return works ? { start: link.pathStart, end: link.pathEnd, text: '' } : undefined;
}

function namesOf(resolution: Resolution | undefined): Renaming['to'] | undefined {
  if (resolution?.status !== 'found') return undefined;
  return { note: paths.basename(resolution.path).replace(/\.\w+$/, ''), heading: resolution.anchor?.title };
}

/** Edits, by file, to the labels that repeat a name that their link's target no longer has. */
export async function staleLabels(followers: readonly Follower[], { project }: Preview): Promise<Map<string, Edit[]>> {
  const renamings = new Map<string, Renaming[]>();
  for (const { link, file, lead, resolution } of followers) {
    const [from, to] = [namesOf(lead?.resolution), namesOf(resolution)];
    const isRenamed = from && to && (from.note !== to.note || from.heading !== to.heading);
    if (!isRenamed || !file.language.write?.structure?.renameLabels) continue;
    const inFile = renamings.get(file.path) ?? [];
    renamings.set(file.path, inFile);
    inFile.push({ link, from, to });
  }
  const edits = new Map<string, Edit[]>();
  for (const [path, inFile] of renamings) {
    const { document } = await openDocument(project, path);
    const found = document.language.write?.structure?.renameLabels?.(document, inFile) ?? [];
    if (found.length > 0) edits.set(path, found);
  }
  return edits;
}
