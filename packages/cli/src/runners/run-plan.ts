import { plural, quote, UserError } from '@kblint/core';
import { holdInterrupt } from '@kblint/files';
import { createPatch } from '@kblint/files/patch';
import { type Project, summarise } from '@kblint/project';
import {
  applyPlan,
  differencesOf,
  type FileAction,
  FORCE_OPTION,
  PLAN_OPTIONS,
  type Plan,
  type PlanOptions,
  type RemovedLines,
  summarisePlan,
} from '@kblint/refactor';
import { type FlagValues, PROJECT_FLAGS } from '../arguments/flags.ts';
import { compact } from '../reporters/compact.ts';
import { complain, note, print, printable, printJson } from '../terminal/output.ts';
import { publishedProject, TEXT_OR_JSON } from './run-query.ts';

/** Every command that changes the knowledge base takes these flags. */
export const PLAN_FLAGS = {
  diff: PLAN_OPTIONS.dryRun,
  'expect-hash': PLAN_OPTIONS.expectHash,
  ...FORCE_OPTION,
  format: TEXT_OR_JSON,
  ...PROJECT_FLAGS,
} as const;

/** Returns a command's words, and refuses more or fewer than it has names for. */
export function requireWords<const Names extends readonly string[]>(
  words: readonly string[],
  names: Names,
  example: string,
) {
  if (words.length === names.length) return words as { [Index in keyof Names]: string };
  const hint = words.length > names.length ? ' Put quotes around one that has spaces.' : '';
  throw new UserError(`Give ${names.join(' and ')}, as in: ${example}.${hint}`);
}

function describe({ action, path, from, edits = 0 }: FileAction): string {
  if (action === 'move') return `Moved ${from} to ${path}`;
  if (action === 'edit') return `Edited ${path} in ${plural(edits, 'place')}`;
  return `${action === 'create' ? 'Created' : 'Deleted'} ${path}`;
}

function describeRemoval({ path, line, endLine, sections }: RemovedLines): string[] {
  const lines = line === endLine ? `line ${line}` : `lines ${line} to ${endLine}`;
  const titles = sections.map((section) => `  with the section ${quote(section.title)} from line ${section.line}`);
  return [`Removed ${lines} of ${path}`, ...titles];
}

/** Plans an operation, then applies or shows it. What it causes is reported, and is no failure. */
export async function runPlan<Values extends FlagValues<typeof PLAN_FLAGS>>(
  flags: Values,
  makePlan: (project: Project, options: Values & PlanOptions) => Promise<Plan>,
): Promise<number> {
  const project = publishedProject(flags);
  const plan = await makePlan(project, { ...flags, expectHash: flags['expect-hash'] });
  // Git reads the paths of a patch from the top of the repository, wherever it runs.
  const top = project.repositoryOf(project.cwd) ?? plan.root;
  const patch = flags.diff ? Buffer.concat(differencesOf(project, plan, top).map(createPatch)) : undefined;
  if (!patch) await holdInterrupt(() => applyPlan(project, plan));
  const summary = summarisePlan(project, plan);
  const { files, displayId, removed = [], diagnostics, notices, stillMentioned } = summary;
  if (flags.format === 'json') {
    printJson({ version: 1, applied: !patch, ...summary, patch: patch?.toString() });
    return 0;
  }
  const lines = [...files.map(describe), ...removed.flatMap(describeRemoval)];
  print(patch ?? lines.map((line) => `${printable(line)}\n`).join(''));
  if (displayId && !patch) print(`Added ${displayId}\n`);
  for (const notice of notices) complain(notice);
  for (const { path, line, column, text } of stillMentioned)
    note(`${printable(`${path}:${line}:${column}: still mentioned: ${text}`)}\n`);
  if (files.length === 0 && notices.length === 0) complain('Nothing had to change.');
  note(compact({ files: diagnostics, summary: summarise(diagnostics, diagnostics.length, 0), failures: [] }));
  return 0;
}
