import { plural, UserError } from '@kblint/core';
import { holdInterrupt } from '@kblint/files';
import { createPatch } from '@kblint/files/patch';
import { Project, summarise } from '@kblint/project';
import {
  applyPlan,
  differencesOf,
  type Plan,
  type PlanOptions,
  type PlanSummary,
  summarisePlan,
} from '@kblint/refactor';
import { type FlagValues, PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { compact } from '../reporters/compact.ts';
import { complain, note, print, printable, printJson } from '../terminal/output.ts';

/** The flags of every command that changes the knowledge base. */
export const PLAN_FLAGS = {
  diff: { help: 'Print a patch, and change nothing' },
  'expect-hash': {
    value: 'HASH',
    help: 'Refuse unless the address still has this hash, which "read --format json" gives',
  },
  force: { help: 'Go ahead although links would break, or the end of a section is in doubt' },
  format: { value: 'NAME', choices: ['text', 'json'], help: 'The output' },
  ...PROJECT_FLAGS,
} as const;

export const REDIRECT_FLAG = {
  redirect: { help: "Keep the old URL alive in the site's own way, or print what to add for that" },
} as const;

/** The words of a command that takes exactly those that its example has. */
export function requireWords<const Names extends readonly string[]>(
  words: readonly string[],
  names: Names,
  example: string,
) {
  if (words.length === names.length) return words as { [Index in keyof Names]: string };
  const hint = words.length > names.length ? ' Put quotes around one that has spaces.' : '';
  throw new UserError(`Give ${names.join(' and ')}, as in: ${example}.${hint}`);
}

function describe({ action, path, from, edits = 0 }: PlanSummary['files'][number]): string {
  if (action === 'move') return `Moved ${from} to ${path}`;
  if (action === 'edit') return `Edited ${path} in ${plural(edits, 'place')}`;
  return `${action === 'create' ? 'Created' : 'Deleted'} ${path}`;
}

/** Plans an operation, then applies or shows it. What it causes is reported, and is no failure. */
export async function runPlan(
  flags: FlagValues<typeof PLAN_FLAGS & typeof REDIRECT_FLAG>,
  makePlan: (project: Project, options: PlanOptions) => Promise<Plan>,
): Promise<number> {
  const project = new Project({ ...projectOptions(flags), readsHosts: true });
  const plan = await makePlan(project, {
    expectHash: flags['expect-hash'],
    force: flags.force,
    redirect: flags.redirect,
  });
  // Git reads the paths of a patch from the top of the repository, wherever it runs.
  const top = project.repositoryOf(project.cwd) ?? plan.root;
  const patch = flags.diff ? Buffer.concat(differencesOf(project, plan, top).map(createPatch)) : undefined;
  if (!patch) await holdInterrupt(() => applyPlan(project, plan));
  const summary = summarisePlan(project, plan);
  if (flags.format === 'json') {
    printJson({ version: 1, applied: !patch, ...summary, patch: patch?.toString() });
    return 0;
  }
  print(patch ?? summary.files.map((file) => `${printable(describe(file))}\n`).join(''));
  const { displayId, notices, diagnostics: files } = summary;
  if (displayId && !patch) print(`Added ${displayId}\n`);
  for (const notice of notices) complain(notice);
  for (const { path, line, column, text } of summary.stillMentioned)
    note(`${printable(`${path}:${line}:${column}: still mentioned: ${text}`)}\n`);
  if (summary.files.length === 0 && notices.length === 0) complain('Nothing had to change.');
  note(compact({ files, summary: summarise(files, files.length, 0), failures: [] }));
  return 0;
}
