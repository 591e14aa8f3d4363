import { compareText, lintWorkspace, mergeDiagnostics, type Place, type WorkspaceSubject } from '@kblint/core';
import type { Changes } from '@kblint/files/git';
import type { Project } from '../project.ts';
import { type Report, summarise } from '../run/report.ts';
import { affectedLinks } from './affected-links.ts';
import type { History } from './earlier-state.ts';
import { LinkFinder } from './link-finder.ts';

/** Documents whose links some changes may have broken. */
export interface Suspects {
  documents: readonly string[];
  changes: Changes;
}

export interface LinkingOptions {
  history?: History;
  /** With `false`, every document is parsed. The result is the same. */
  searchesText?: boolean;
}

const startOf = ({ line, column }: Pick<Place, 'line' | 'column'>) => `${line}:${column}`;

/** A file with only those of its links that start at some places, so that the targets of the others need no parse. */
async function subjectOf(project: Project, path: string, starts: ReadonlySet<string>): Promise<WorkspaceSubject[]> {
  const { workspace } = project;
  const file = await workspace.settle(() => workspace.file(path));
  const inline = file && project.inlineConfigs.get(file);
  if (!file || !inline) return [];
  const links = file.facts.links.filter((link) => link.kind === 'include' || starts.has(startOf(link)));
  return [{ file: { ...file, facts: { ...file.facts, links }, directives: inline.directives }, rules: inline.rules }];
}

/**
 * Adds those of the documents that link to what changed. They answer for these links alone, and are never fixed:
 * their other findings are not the doing of this change.
 */
export async function addLinkingFiles(
  project: Project,
  report: Report,
  suspects: readonly Suspects[],
  { history, searchesText }: LinkingOptions,
): Promise<Report> {
  const affected = new Map<string, Set<string>>();
  for (const { documents, changes } of suspects) {
    if (changes.changed.length + changes.deleted.length === 0) continue;
    const finder = await LinkFinder.among(project, documents, searchesText);
    for (const [path, places] of await affectedLinks(project, finder, changes, history))
      affected.set(path, new Set([...places.map(startOf), ...(affected.get(path) ?? [])]));
  }
  for (const { path } of report.files) affected.delete(project.absolute(path));

  const subjects: WorkspaceSubject[] = [];
  for (const [path, starts] of affected) subjects.push(...(await subjectOf(project, path, starts)));
  const found = await lintWorkspace(project.workspace, subjects);
  const linking = subjects.map(({ file: { path }, rules }) => ({
    path: project.relative(path),
    diagnostics: mergeDiagnostics(found.get(path) ?? [], rules).filter((each) =>
      affected.get(path)?.has(startOf(each)),
    ),
  }));
  const files = [...report.files, ...linking].sort((a, b) => compareText(a.path, b.path));
  return { ...report, files, summary: summarise(files, report.summary.files + linking.length, report.summary.fixed) };
}
