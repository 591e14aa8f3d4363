import type { Document } from '../document/document.ts';
import { RangeSet } from '../document/ranges.ts';
import type { Workspace } from '../graph/workspace.ts';
import type { LintResult } from '../lint/lint.ts';
import type { ActiveFormatter } from '../plugin/settings.ts';
import { inStages, toCandidates } from './candidates.ts';
import { excerptFor } from './excerpt.ts';
import { type Candidate, FixSearch, withoutOverlaps } from './fix-batch.ts';
import { proposeFormatting } from './format.ts';
import type { FixGuard, Proposal } from './proposal.ts';

/** A check searches less than a run with `--fix`. A fix that it has not tried does not count. */
const CHECK_BUDGET = 4_000_000;

/** The fixes that verification lets through. A faulty one is reported by the run that tries to apply it. */
async function verified(
  document: Document,
  proposals: readonly Proposal[],
  guard: FixGuard,
  workspace: Workspace,
): Promise<Candidate[]> {
  const candidates = toCandidates(proposals, guard, () => {});
  if (candidates.length === 0) return [];
  const edits = candidates.flatMap((candidate) => candidate.edits);
  const excerpt = document.language.isPlain?.(document) ? await excerptFor(document, edits) : undefined;
  const tried = excerpt?.document ?? document;
  const trials = excerpt ? candidates.map((each) => ({ ...each, edits: each.edits.map(excerpt.moved) })) : candidates;
  const search = new FixSearch(tried, workspace, CHECK_BUDGET);
  const passed = new Set<Candidate>();
  for (const stage of inStages(trials)) {
    for (let waiting = stage; waiting.length > 0; ) {
      const [chosen, deferred] = withoutOverlaps(waiting, tried.text.length);
      for (const trial of (await search.applyBatch(tried, chosen)).applied) passed.add(trial);
      waiting = deferred;
    }
  }
  return candidates.filter((_, index) => passed.has(trials[index] as Candidate));
}

/** A diagnostic that a formatter covers is fixable only if that does edit one of its lines. */
async function confirmCovered(
  document: Document,
  formatters: readonly ActiveFormatter[],
  { covered, guard }: LintResult,
  workspace: Workspace,
): Promise<void> {
  const { source } = document;
  for (const rule of new Set(covered.map((diagnostic) => diagnostic.rule))) {
    const covering = formatters.filter(({ formatter }) => formatter.covers?.includes(rule));
    const { proposals } = await proposeFormatting(document, covering, guard, workspace);
    const safe = proposals.filter(({ unsafe }) => !unsafe);
    const edits = (await verified(document, safe, guard, workspace)).flatMap((candidate) => candidate.edits);
    const edited = new RangeSet(
      edits.map(({ start, end }) => ({ start: source.lineAt(start), end: source.lineAt(end) + 1 })),
    );
    for (const diagnostic of covered) {
      if (diagnostic.rule === rule)
        diagnostic.fixable = edited.overlaps({ start: diagnostic.line, end: diagnostic.endLine + 1 });
    }
  }
}

/** Leaves only those diagnostics marked as fixable that a run with `--fix` would clear. */
export async function confirmFixable(
  document: Document,
  formatters: readonly ActiveFormatter[],
  lint: LintResult,
  workspace: Workspace,
): Promise<void> {
  await confirmCovered(document, formatters, lint, workspace);
  const isPlain = document.language.isPlain?.(document);
  const doubtful = lint.proposals.filter(
    ({ diagnostic, owner }) => diagnostic?.fixable && !(isPlain && owner.checksOwnFixes),
  );
  const good = new Set(
    (await verified(document, doubtful, lint.guard, workspace)).flatMap(({ proposals }) => proposals),
  );
  for (const proposal of doubtful) if (proposal.diagnostic) proposal.diagnostic.fixable = good.has(proposal);
}
