import { paths } from '@kblint/core';
import type { TextFile } from '@kblint/files';
import type { Changes, Repository } from '@kblint/files/git';
import type { Project } from '../project.ts';
import type { LinkFinder } from './link-finder.ts';

/** This is what git knows of the state before the changes. */
export interface History {
  /** Reads files as they were. It leaves out those that it cannot give. */
  textsOf(paths: readonly string[]): Map<string, TextFile>;
  /** Returns the new path of a file that was moved. */
  movedTo(path: string): string | undefined;
}

/** Returns the history since a commit, if there is one. It looks for moves only once it is asked for one. */
export function historyOf(repository: Repository | undefined, commit: string | undefined): History | undefined {
  if (!repository || !commit) return undefined;
  let moves: Map<string, string> | undefined;
  return {
    textsOf: (files) => repository.textsAt(commit, files),
    movedTo(path) {
      moves ??= repository.movesSince(commit);
      return moves.get(path);
    },
  };
}

type Texts = ReadonlyMap<string, TextFile | string>;

/** Runs `work` with some files as they were. Their present facts come back afterwards, without a parse. */
export async function withTexts<Result>(project: Project, texts: Texts, work: () => Promise<Result>): Promise<Result> {
  const present = [...texts.keys()].flatMap((path) => project.workspace.loaded(path) ?? []);
  for (const [path, text] of texts) project.setBuffer(path, text);
  try {
    return await work();
  } finally {
    for (const path of texts.keys()) project.setBuffer(path, undefined);
    for (const file of present) project.workspace.set(file.path, file);
  }
}

/** The deleted files, and the folders that went with them. */
export function goneBy({ workspace }: Project, deleted: readonly string[]): Set<string> {
  const gone = new Set<string>();
  for (const path of deleted) for (let each = path; !workspace.kind(each); each = paths.dirname(each)) gone.add(each);
  return gone;
}

/** Returns what links can reach in a file: its anchors, and the includes that may lend it more. */
function placesIn({ workspace }: Project, path: string): Promise<string[]> {
  return workspace.settle(() => {
    const { anchors = [], links = [] } = workspace.file(path)?.facts ?? {};
    const includes = links.filter(({ kind }) => kind === 'include');
    return [...anchors.map(({ id, title }) => `${id}\0${title}`), ...includes.map((link) => `\0${link.path}`)];
  });
}

/**
 * The files that have to be put back to tell which links meant them, since only a host knows where `[[Setup]]` or
 * `../setup/` led: those that are gone, and those that have lost a slug, an alias, an anchor or an include.
 */
export async function earlierTexts(
  project: Project,
  finder: LinkFinder,
  { changed, deleted }: Changes,
  history: History | undefined,
): Promise<Texts> {
  const { workspace } = project;
  const gone = deleted.filter((path) => !workspace.kind(path));
  // Sphinx's `.rst` pages are no documents, but they have labels and anchors to lose.
  const isPage = (path: string) => workspace.isDocument(path) || (path.endsWith('.rst') && finder.has(path));
  const known = history?.textsOf([...changed, ...gone].filter(isPage));
  const texts = new Map<string, TextFile | string>(gone.map((path) => [path, known?.get(path) ?? '']));
  const edited = new Map(
    [...(known ?? [])].filter(([path, { text }]) => !texts.has(path) && text !== workspace.readText(path)),
  );
  const targetsInEdited = async () => {
    const targets = new Map<string, { names: string; places: string[] }>();
    for (const path of edited.keys())
      targets.set(path, { names: (await finder.otherNames(path)).join('\0'), places: await placesIn(project, path) });
    return targets;
  };
  const now = await targetsInEdited();
  for (const [path, { names, places }] of await withTexts(project, edited, targetsInEdited)) {
    const kept = new Set(now.get(path)?.places);
    if (names !== now.get(path)?.names || places.some((place) => !kept.has(place)))
      texts.set(path, edited.get(path) as TextFile);
  }
  return texts;
}
