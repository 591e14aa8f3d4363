import { appendTo, type Link, type Place, type Resolution, type WorkspaceFile } from '@kblint/core';
import type { Changes } from '@kblint/files/git';
import type { Project } from '../project.ts';
import { PathSet } from './path-set.ts';

interface Edge {
  file: WorkspaceFile;
  link: Link;
  resolution: Resolution;
}

function resolveAll({ workspace }: Project, files: readonly WorkspaceFile[]): Promise<Edge[]> {
  return workspace.settle(() =>
    files.flatMap((file) =>
      file.facts.links.map((link) => ({ file, link, resolution: workspace.resolve(link, file) })),
    ),
  );
}

/** Only a host knows which file `[[Setup]]` or `../setup/` meant, so it is asked with the deleted files put back. */
async function resolveWithRestored(project: Project, files: readonly WorkspaceFile[], deleted: readonly string[]) {
  const gone = deleted.filter((path) => !project.workspace.kind(path));
  if (gone.length === 0) return [];
  for (const path of gone) project.setBuffer(path, '');
  try {
    return await resolveAll(project, files);
  } finally {
    for (const path of gone) project.setBuffer(path, undefined);
  }
}

function targetsOf(resolution: Resolution): readonly string[] {
  if (resolution.status === 'unknown') return [];
  return resolution.status === 'ambiguous' ? resolution.candidates : [resolution.path];
}

/** The paths, and all that can be reached from them by steps. */
function reachable(from: Iterable<string>, steps: readonly (readonly [string, string])[]): Set<string> {
  const next = new Map<string, string[]>();
  for (const [start, end] of steps) {
    appendTo(next, start, end);
  }
  const reached = new Set(from);
  for (const path of reached) for (const end of next.get(path) ?? []) reached.add(end);
  return reached;
}

/** The links that the changes may have broken, by the path of the document that holds them. */
export async function affectedLinks(
  project: Project,
  documents: readonly string[],
  { changed, deleted }: Changes,
): Promise<Map<string, Place[]>> {
  const { workspace } = project;
  const files = await workspace.settle(() => documents.flatMap((path) => workspace.file(path) ?? []));
  const before = await resolveWithRestored(project, files, deleted);
  const edges = await resolveAll(project, files);
  const includes = [...before, ...edges].flatMap(({ file, link, resolution }) =>
    link.kind === 'include' ? targetsOf(resolution).map((part) => [file.path, part] as const) : [],
  );
  // A page changes with what it includes, and all parts of that page share its anchors and ids.
  const direct = new PathSet([...changed, ...deleted]);
  const pages = reachable(
    [...changed, ...deleted, ...includes.flatMap(([, part]) => (direct.covers(part) ? part : []))],
    includes.map(([page, part]) => [part, page]),
  );
  const touched = new PathSet(pages);
  const parts = reachable(pages, includes);

  const affected = new Map<string, Place[]>();
  const add = (path: string, place: Place) => affected.get(path)?.push(place) ?? affected.set(path, [place]);
  for (const [index, { file, link, resolution }] of edges.entries()) {
    const earlier = before[index]?.resolution ?? resolution;
    const leadsToChange = [...targetsOf(resolution), ...targetsOf(earlier)].some((path) => touched.covers(path));
    const staysInPage = link.path === '' && parts.has(file.path);
    if (leadsToChange || staysInPage || earlier.status !== resolution.status) add(file.path, link);
  }
  for (const file of files.filter(({ path }) => parts.has(path))) {
    const repeats = await workspace.settle(() => file.language.links?.repeatedIds?.(file, workspace) ?? []);
    for (const { place, firstPath } of repeats) if (touched.covers(firstPath)) add(file.path, place);
  }
  return affected;
}
