import { isDeepStrictEqual } from 'node:util';
import { compareText, paths, remember, Source } from '@kblint/core';
import { afterMoves, type Move, type TextFile } from '@kblint/files';
import { discover, type Project } from '@kblint/project';
import { Passage } from '../passages/passage.ts';
import { causedDiagnostics } from './caused-diagnostics.ts';
import { namesIn, type Plan, type PlannedChange, plannedEdits, planOf } from './plan.ts';
import { projectWith } from './preview.ts';

/** A step plans one change, in a project that shows the result of the steps before it. */
export type Step = (project: Project) => Promise<Plan>;

/** A file is followed from step to step. Its `path` is the one that it had before the first. */
interface FollowedFile extends Omit<PlannedChange, 'edits'> {
  isNew?: boolean;
  /** The passage knows which parts of `after` come from `before`. */
  passage?: Passage;
}

/** Adds up plans, each of which starts where the one before it ends. */
class PlanSum {
  /** The key is the path that a file has, or was deleted at, after the plans so far. */
  readonly #files = new Map<string, FollowedFile>();
  readonly #rest: Plan;

  constructor(root: string) {
    this.#rest = planOf(root);
  }

  #change({ path, before, after, edits }: PlannedChange): void {
    const file = remember(this.#files, path, () => ({ path, isNew: !before }));
    if (!file.isNew) file.before ??= before;
    file.after = after;
    const passage = file.passage ?? Passage.of({ path: file.path, text: new Source(before?.text ?? '').text });
    const splices = edits.map((edit) => ({ ...edit, text: new Source(edit.text).text }));
    file.passage = edits.length > 0 ? passage.splice(splices) : Passage.fresh(new Source(after?.text ?? '').text);
  }

  /** A folder moves file by file, since other steps may take files out of it or put some in. */
  #move(project: Project, { from, to }: Move): void {
    const names = project.tree.isLink(from) ? [] : namesIn(project.tree, from);
    for (const name of names) this.#move(project, { from: paths.join(from, name), to: paths.join(to, name) });
    if (names.length > 0) this.#rest.emptied.push(from);
    else this.#files.set(to, this.#files.get(from) ?? { path: from });
    this.#files.delete(from);
  }

  add(project: Project, plan: Plan): void {
    const { changes, moves, emptied, addresses, displayId, removed, notices, stillMentioned } = plan;
    for (const change of changes) this.#change(change);
    for (const move of moves) this.#move(project, move);
    const rest = this.#rest;
    const moved = (name: string) => project.relative(afterMoves(moves, paths.join(project.cwd, name)));
    rest.emptied.push(...emptied);
    rest.addresses = [...rest.addresses.map((address) => address.replace(/^[^#]+/, moved)), ...addresses];
    rest.displayId = displayId ?? rest.displayId;
    if (removed) rest.removed = [...(rest.removed ?? []), ...removed];
    rest.notices = [...new Set([...rest.notices, ...notices])];
    rest.stillMentioned = [
      ...rest.stillMentioned.map((each) => ({ ...each, path: moved(each.path) })),
      ...stillMentioned,
    ];
  }

  get plan(): Plan {
    const [changes, moves]: [PlannedChange[], Move[]] = [[], []];
    for (const [now, { path, before, after, isNew, passage }] of this.#files) {
      if (!isNew && now !== path && (after || !before)) moves.push({ from: path, to: now });
      if (isDeepStrictEqual(before, after)) continue;
      const edits = before && after && passage ? plannedEdits(path, new Source(before.text), passage) : [];
      changes.push({ path: isNew ? now : path, before, after, edits });
    }
    return { ...this.#rest, changes: changes.sort((a, b) => compareText(a.path, b.path)), moves };
  }
}

function projectAfterPlan(project: Project, { changes, moves, emptied }: Plan): Project {
  const deleted = changes.filter(({ after }) => !after).map(({ path }) => path);
  const texts = changes.flatMap(({ path, after }): [string, TextFile][] =>
    after ? [[afterMoves(moves, path), after]] : [],
  );
  return projectWith(project, moves, [...deleted, ...emptied], texts);
}

/** Makes one plan of several steps. A path that one step frees stays taken for the next, as it is on the disk. */
export async function planSteps(project: Project, root: string, steps: Iterable<Step>): Promise<Plan> {
  const sum = new PlanSum(root);
  for (const step of steps) {
    const soFar = projectAfterPlan(project, sum.plan);
    sum.add(soFar, await step(soFar));
  }
  const { plan } = sum;
  if (plan.changes.length + plan.moves.length === 0) return plan;
  // One step may repair what another broke, and any document may link to what has changed.
  const documentsOf = async (side: Project, changed: string[]) => {
    const { files } = await discover(side, [root], { hidden: true });
    return { project: side, files: [...new Set([...files, ...changed])] };
  };
  const old = plan.changes.filter(({ before }) => before).map(({ path }) => path);
  const written = plan.changes.filter(({ after }) => after).map(({ path }) => afterMoves(plan.moves, path));
  const after = await documentsOf(projectAfterPlan(project, plan), written);
  return { ...plan, diagnostics: await causedDiagnostics(await documentsOf(project, old), after) };
}
