import { type Summary, UserError } from '@kblint/core';
import { findDocuments } from '@kblint/knowledge';
import { discover, Project, runOnFiles, type Task } from '@kblint/project';
import { causedDiagnostics } from '../plan/caused-diagnostics.ts';
import { Draft } from '../plan/draft.ts';
import type { Plan, PlannedChange, PlanOptions } from '../plan/plan.ts';

export interface FixOptions extends Omit<PlanOptions, 'force'>, Pick<Task, 'unsafeFixes'> {
  formattersOnly?: boolean;
}

/** A formatter that reads other files gets a second look, at their fixed text, as it does in `--fix`. */
const ROUNDS = 2;

/** Plans what `--fix` would write. Each change is a whole text, without `edits`. The summary counts what is left. */
export async function planFix(
  project: Project,
  patterns: readonly string[],
  options: FixOptions = {},
): Promise<Plan & { summary: Summary }> {
  const draft = await Draft.begin(project, options);
  const discovery = await findDocuments(project, patterns);
  if (options.expectHash !== undefined) {
    const [only, other] = discovery.files;
    if (!only || other) throw new UserError('An expected hash is that of one document. Name exactly one.');
    await draft.subject(only);
  }

  const preview = new Project({ ...project.options, cwd: project.cwd });
  const task: Task = {
    mode: options.formattersOnly ? 'format' : 'fix',
    unsafeFixes: options.unsafeFixes,
    dryRun: true,
  };
  const changes = new Map<string, PlannedChange>();
  const notices = new Set<string>();
  let summary: Summary = { files: 0, errors: 0, warnings: 0, fixed: 0 };
  for (let round = 0; round < ROUNDS && (round === 0 || changes.size > 0); round++) {
    const report = await runOnFiles(preview, discovery, task, {});
    summary = { ...report.summary, fixed: summary.fixed + report.summary.fixed };
    for (const failure of report.failures) notices.add(failure);
    for (const { path: name, change } of report.files) {
      if (!change) continue;
      const path = project.absolute(name);
      changes.set(path, { path, before: changes.get(path)?.before ?? change.before, after: change.after, edits: [] });
      preview.setBuffer(path, change.after);
    }
  }

  // Any document may link to a heading that a fix has changed.
  const files =
    changes.size > 0
      ? [...new Set([...(await discover(project, [draft.root], { hidden: true })).files, ...changes.keys()])]
      : [];
  return {
    root: draft.root,
    changes: [...changes.values()],
    moves: [],
    emptied: [],
    addresses: [],
    diagnostics: await causedDiagnostics({ project, files }, { project: preview, files }),
    notices: [...notices],
    stillMentioned: [],
    summary,
  };
}
