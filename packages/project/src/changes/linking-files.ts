import { compareText, type Place } from '@kblint/core';
import type { Changes } from '@kblint/files/git';
import type { Project } from '../project.ts';
import { checkFile, type FileOutcome } from '../run/check-file.ts';
import { type Report, summarise } from '../run/report.ts';
import { finishOutcomes } from '../run/run.ts';
import { affectedLinks } from './affected-links.ts';

/** Documents whose links some changes may have broken. */
export interface Suspects {
  documents: readonly string[];
  changes: Changes;
}

const startOf = ({ line, column }: Pick<Place, 'line' | 'column'>) => `${line}:${column}`;

async function withWorkspaceRules(project: Project, documents: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const path of documents) {
    const { settings } = await project.requireSetUp(path);
    if (settings.rules.some(({ rule }) => rule.kind === 'workspace')) found.push(path);
  }
  return found;
}

/**
 * Adds those of the documents that link to what changed. They answer for these links alone, and are never fixed:
 * their other findings are not the doing of this change.
 */
export async function addLinkingFiles(
  project: Project,
  report: Report,
  suspects: readonly Suspects[],
): Promise<Report> {
  const affected = new Map<string, Place[]>();
  for (const { documents, changes } of suspects) {
    if (changes.changed.length + changes.deleted.length === 0) continue;
    for (const [path, places] of await affectedLinks(project, await withWorkspaceRules(project, documents), changes))
      affected.set(path, places.concat(affected.get(path) ?? []));
  }
  for (const { path } of report.files) affected.delete(project.absolute(path));

  const outcomes: FileOutcome[] = [];
  for (const path of affected.keys()) {
    outcomes.push({ ...(await checkFile(project, path, { mode: 'check' })), diagnostics: [] });
  }
  const linking = (await finishOutcomes(project, outcomes)).flatMap(({ path, diagnostics }) => {
    const starts = new Set(affected.get(project.absolute(path))?.map(startOf));
    return starts.size > 0 ? { path, diagnostics: diagnostics.filter((each) => starts.has(startOf(each))) } : [];
  });
  const files = [...report.files, ...linking].sort((a, b) => compareText(a.path, b.path));
  return { ...report, files, summary: summarise(files, report.summary.files + linking.length, report.summary.fixed) };
}
