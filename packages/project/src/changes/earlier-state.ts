import { paths } from '@kblint/core';
import type { TextFile } from '@kblint/files';
import type { Changes } from '@kblint/files/git';
import type { Project } from '../project.ts';
import type { LinkFinder } from './link-finder.ts';

/** Reads files as they were before the changes. It leaves out those that it cannot give. */
export type History = (paths: readonly string[]) => Map<string, TextFile>;

type Texts = ReadonlyMap<string, TextFile | string>;

/** Runs `work` with some files as they were. */
export async function withTexts<Result>(project: Project, texts: Texts, work: () => Promise<Result>): Promise<Result> {
  for (const [path, text] of texts) project.setBuffer(path, text);
  try {
    return await work();
  } finally {
    for (const path of texts.keys()) project.setBuffer(path, undefined);
  }
}

/** The deleted files, and the folders that went with them. */
export function goneBy({ workspace }: Project, deleted: readonly string[]): Set<string> {
  const gone = new Set<string>();
  for (const path of deleted) for (let each = path; !workspace.kind(each); each = paths.dirname(each)) gone.add(each);
  return gone;
}

/**
 * The files that have to be put back to tell which links meant them, since only a host knows where `[[Setup]]` or
 * `../setup/` led: those that are gone, and those that have lost a slug, an alias or an id.
 */
export async function earlierTexts(
  project: Project,
  finder: LinkFinder,
  { changed, deleted }: Changes,
  history: History | undefined,
): Promise<Texts> {
  const { workspace } = project;
  const gone = deleted.filter((path) => !workspace.kind(path));
  const known = history?.([...changed, ...gone].filter((path) => workspace.isDocument(path)));
  const texts = new Map<string, TextFile | string>(gone.map((path) => [path, known?.get(path) ?? '']));
  const edited = new Map(
    [...(known ?? [])].filter(([path, { text }]) => !texts.has(path) && text !== workspace.readText(path)),
  );
  const namesOfEdited = async () => {
    const names = new Map<string, string[]>();
    for (const path of edited.keys()) names.set(path, await finder.otherNames(path));
    return names;
  };
  const now = await namesOfEdited();
  for (const [path, names] of await withTexts(project, edited, namesOfEdited)) {
    if (names.join('\0') !== now.get(path)?.join('\0')) texts.set(path, edited.get(path) as TextFile);
  }
  return texts;
}
