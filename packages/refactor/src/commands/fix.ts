import { type Summary, UserError } from '@kblint/core';
import { findDocuments } from '@kblint/knowledge';
import { type Project, runOnFiles, type Task } from '@kblint/project';
import { Draft } from '../plan/draft.ts';
import { type Plan, type PlanOptions, planOf } from '../plan/plan.ts';
import { planSteps, type Step } from '../plan/steps.ts';

interface FixOptions extends Omit<PlanOptions, 'force'>, Pick<Task, 'unsafeFixes'> {
  formattersOnly?: boolean;
}

/** Plans what `--fix` would write. The summary counts what is left. */
export async function planFix(
  project: Project,
  patterns: readonly string[],
  options: FixOptions = {},
): Promise<Plan & { summary: Summary }> {
  const draft = await Draft.begin(project, options);
  const discovery = await findDocuments(project, patterns, { code: !options.formattersOnly });
  if (options.expectHash !== undefined) {
    const [only, other] = discovery.files;
    if (!only || other) throw new UserError('An expected hash is that of one document. Name exactly one.');
    await draft.subject(only);
  }

  const task: Task = {
    mode: options.formattersOnly ? 'format' : 'fix',
    unsafeFixes: options.unsafeFixes,
    dryRun: true,
  };
  let summary: Summary = { files: 0, errors: 0, warnings: 0, fixed: 0 };
  let isSettled = false;
  const round: Step = async (soFar) => {
    if (isSettled) return planOf(draft.root);
    const report = await runOnFiles(soFar, discovery, task, {});
    summary = { ...report.summary, fixed: summary.fixed + report.summary.fixed };
    const changes = report.files.flatMap(({ path, change }) =>
      change ? { ...change, path: project.absolute(path), edits: [] } : [],
    );
    isSettled = changes.length === 0;
    return planOf(draft.root, { changes, notices: report.failures });
  };
  // A formatter that reads other files gets a second look, at their fixed text, as it does in `--fix`.
  const plan = await planSteps(project, draft.root, [round, round]);
  return { ...plan, summary };
}
