import type { Fix } from '../plugin/rule.ts';
import { appendTo } from '../util/multimap.ts';
import type { Candidate } from './fix-batch.ts';
import type { FixGuard, Proposal } from './proposal.ts';

/** Gathers the proposals that share a fix, and leaves out those that come to no edit. */
export function toCandidates(
  proposals: readonly Proposal[],
  guard: FixGuard,
  fail: (name: string, error: unknown) => void,
): Candidate[] {
  const byFix = new Map<Fix, Candidate>();
  for (const proposal of proposals) {
    const { fix, owner, unsafe } = proposal;
    const shared = byFix.get(fix);
    try {
      if (shared) shared.proposals.push(proposal);
      else byFix.set(fix, { owner, unsafe, edits: guard.edits(fix), proposals: [proposal] });
    } catch (error) {
      fail(owner.name, error);
    }
  }
  return [...byFix.values()].filter(({ edits }) => edits.length > 0);
}

/** Each kind of change is verified apart, so that one formatter's licence never covers another's mistake. */
export function inStages(candidates: readonly Candidate[]): Candidate[][] {
  const stages = new Map<string, Candidate[]>();
  // A rule that follows the document's own habit waits for the formatter that changes it, or the two would swap styles.
  const covered = new Set([...new Set(candidates.map(({ owner }) => owner))].flatMap(({ covers = [] }) => covers));
  for (const candidate of candidates) {
    const { owner, unsafe } = candidate;
    const rank = owner.last ? 4 : unsafe ? 2 : owner.changes === 'generated' ? 3 : owner.changes ? 1 : 0;
    const key = `${rank} ${covered.has(owner.name)} ${unsafe} ${owner.changes}`;
    appendTo(stages, key, candidate);
  }
  return [...stages.keys()].sort().map((key) => stages.get(key) as Candidate[]);
}
