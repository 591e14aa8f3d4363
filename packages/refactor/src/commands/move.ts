import { paths, UserError } from '@kblint/core';
import type { Move } from '@kblint/files';
import type { Project } from '@kblint/project';
import { Draft } from '../plan/draft.ts';
import { finish } from '../plan/finish.ts';
import { checkMove } from '../plan/guards.ts';
import type { Plan, PlanOptions } from '../plan/plan.ts';

async function checkLanguage(project: Project, { from, to }: Move): Promise<void> {
  if (project.workspace.kind(from) !== 'file') return;
  const [old, next] = [await project.setUp(from), await project.setUp(to)];
  const name = old?.settings.language.name;
  if (name === undefined || name === next?.settings.language.name) return;
  throw new UserError(
    `${project.relative(to)} would not be read as ${name}. End the name in ${paths.extension(from)}, or use --force.`,
  );
}

/** Plans to give files and folders other paths, which are absolute. An expected hash is that of the first. */
export async function planMoves(project: Project, moves: readonly Move[], options: PlanOptions = {}): Promise<Plan> {
  const draft = await Draft.begin(project, options);
  for (const move of moves) {
    checkMove(project, draft.root, move);
    if (options.expectHash !== undefined && move === moves[0]) await draft.subject(move.from);
    if (!options.force) await checkLanguage(project, move);
    draft.moves.push(move);
  }
  const targets = moves.map(({ to }) => to);
  return finish(draft, targets);
}
