import { messageOf, paths, quote, UserError } from '@kblint/core';
import { catalogueAt, entryRoot, type MarkspecProject, projectAt } from '@kblint/markspec';
import { discover, type Project, readTargets } from '@kblint/project';
import { type TracedEntry, traceEntries } from './trace.ts';

export interface EntrySelection {
  /** The entries in the named files, in reading order. */
  selected: TracedEntry[];
  /** All entries of the projects that those files belong to. */
  all: TracedEntry[];
  /** These are the entries that come from a profile or from other projects. */
  imported: TracedEntry[];
  /** This is the outermost of those projects. */
  markspec: MarkspecProject;
  /** Paths that match nothing, and documents that could not be read. */
  failures: string[];
}

async function rootsOf(project: Project, folders: readonly string[]): Promise<string[]> {
  const roots = new Set<string>();
  for (const folder of new Set(folders)) roots.add(entryRoot(project.workspace, folder, await project.rootOf(folder)));
  // The workspace knows a folder's documents only once its config is loaded.
  for (const root of roots) await project.configs.forFolder(root);
  return [...roots].sort();
}

async function whyUnread(project: Project, path: string): Promise<string[]> {
  try {
    await project.open(path);
    return [];
  } catch (error) {
    return [`The entries of ${project.relative(path)} are left out. ${messageOf(error)}.`];
  }
}

/** Finds the entries in files, folders and globs, whatever rules are on. Relations reach the rest of their project. */
export async function selectEntries(project: Project, patterns: readonly string[]): Promise<EntrySelection> {
  const { workspace } = project;
  const { files, failures } = await discover(project, patterns);
  const { wanted, excluded } = readTargets(project, patterns);
  const folders = wanted.flatMap(({ path, kind }) =>
    kind === 'folder' ? path : kind === 'file' ? paths.dirname(path) : [],
  );
  const roots = await rootsOf(project, [...files.map(paths.dirname), ...folders]);
  const traced = await workspace.settle(() => roots.flatMap((root) => traceEntries(catalogueAt(workspace, root))));
  for (const path of new Set(roots.flatMap((root) => workspace.documentsUnder(root)))) {
    if (!workspace.file(path)) failures.push(...(await whyUnread(project, path)));
  }
  const documents = new Set(files);
  const isNamed = (path: string) =>
    documents.has(path) || (wanted.some(({ covers }) => covers(path)) && !excluded.some(({ covers }) => covers(path)));
  const [all, imported] = [traced.filter(({ origin }) => !origin), traced.filter(({ origin }) => origin)];
  const markspec = projectAt(
    workspace,
    roots.find((root) => projectAt(workspace, root).hasSettings) ?? roots[0] ?? project.cwd,
  );
  return { selected: all.filter(({ path }) => isNamed(path)), all, imported, markspec, failures };
}

/** Returns a MarkSpec project, and refuses one whose profile is faulty or not here. */
export function requireProfile(project: Project, markspec: MarkspecProject): MarkspecProject {
  const { lacksProfile, unavailable, faults } = markspec;
  const fault = faults.findLast(({ minor }) => !minor);
  if (!lacksProfile) return markspec;
  if (unavailable === undefined && fault)
    throw new UserError(
      `The profile cannot be used. ${project.relative(fault.path)}:${fault.place.line}: ${fault.message}`,
    );
  throw new UserError(
    `The profile ${quote(unavailable ?? '', 200)} is not here. Install it with npm, or keep a copy in a folder and name that.`,
  );
}

export interface EntryFilter {
  /** One segment of the display id: `PMP` in `SRS_PMP_0001`. */
  scope?: string;
  label?: string;
  type?: string;
}

export const filterEntries = (entries: readonly TracedEntry[], { scope, label, type }: EntryFilter): TracedEntry[] =>
  entries.filter(
    ({ displayId, labels, entryType }) =>
      (type === undefined || entryType === type) &&
      (scope === undefined || displayId.toUpperCase().split(/[_-]/).includes(scope.toUpperCase())) &&
      (label === undefined || labels.some(({ name }) => name === label)),
  );
