import {
  defineFormatter,
  type Edit,
  FRONT_MATTER_TITLE,
  flag,
  hasFrontMatterTitle,
  type LevelStep,
  levelSteps,
  type NodeOf,
  opensSection,
} from '@kblint/core';
import { isGenerated } from '@kblint/sites';

interface Level {
  from: number;
  to: number;
}

interface Move extends Level {
  /** Absent for a heading that cannot be edited, such as one in HTML. */
  heading?: NodeOf<'heading'>;
  /** Text from elsewhere follows. Its headings cannot move along, so this one has to stay. */
  pinned?: boolean;
}

/** Puts each heading one level below its parent. */
function planMoves(steps: readonly LevelStep[], hasTitle: boolean, top: number | undefined): Move[] {
  const moves: Move[] = [];
  const open: Level[] = hasTitle ? [{ from: 1, to: 1 }] : [];
  let afterInclude = false;
  for (const { heading, depth: from } of steps) {
    if (from === undefined) {
      const previous = moves.at(-1);
      if (previous) previous.pinned = true;
      afterInclude = true;
      continue;
    }
    while ((open.at(-1)?.from ?? -Infinity) >= from) open.pop();
    // The included text may supply the levels in between.
    for (let last = open.at(-1); afterInclude && last && last.from + 1 < from; last = open.at(-1)) {
      open.push({ from: last.from + 1, to: last.to + 1 });
    }
    const parent = open.at(-1);
    const move = { heading, from, to: !heading ? from : parent ? parent.to + 1 : (top ?? from) };
    moves.push(move);
    open.push(move);
    afterInclude = false;
  }
  return moves;
}

/** How many ancestors each heading has, which is all there is to the shape of a tree. */
function shapeOf(depths: readonly number[]): string {
  const open: number[] = [];
  return depths
    .map((depth) => {
      while ((open.at(-1) ?? -Infinity) >= depth) open.pop();
      return open.push(depth);
    })
    .join();
}

/** A heading in a quote or list takes part in the levels but not in the outline, so the two can disagree. */
function keepsOutline(moves: readonly Move[]): boolean {
  const sections = moves.filter(({ heading }) => !heading || opensSection(heading));
  return shapeOf(sections.map(({ from }) => from)) === shapeOf(sections.map(({ to }) => to));
}

/** Neighbours that move. To move only some of them would give one another parent. */
function runsOf(moves: readonly Move[]): Move[][] {
  const runs: Move[][] = [[]];
  for (const move of moves) {
    if (move.from === move.to) runs.push([]);
    else runs.at(-1)?.push(move);
  }
  return runs.filter((run) => run.length > 0);
}

export default defineFormatter({
  name: 'heading-levels',
  description: 'Closes skipped heading levels, and keeps every heading under its parent',
  changes: 'heading-depth',
  covers: ['heading-increment'],
  options: {
    top: { type: 'integer', minimum: 1, maximum: 6, description: 'The level of headings that have no parent' },
    front_matter_title: FRONT_MATTER_TITLE,
    sections_only: flag(false, 'Leave headings in quotes, lists and footnotes alone'),
  },
  create: ({ document, options, requested, workspace, edit }) => ({
    document() {
      const setDepth = document.language.write?.headingDepth;
      if (!setDepth) return;
      const steps = levelSteps(document, options.sections_only, true);
      const moves = planMoves(steps, hasFrontMatterTitle(document, options.front_matter_title), options.top);
      const runs = runsOf(moves);
      if (runs.length === 0 || !keepsOutline(moves)) return;
      // A site's theme, table of contents and components depend on the levels as they are.
      if (!requested && isGenerated(document.file, workspace)) return;
      for (const run of runs) {
        const edits = run.map(({ heading, to, pinned }) =>
          pinned || !heading ? undefined : setDepth(document, heading, to),
        );
        if (edits.every((each): each is Edit[] => each !== undefined)) edit(edits.flat());
      }
    },
  }),
});
