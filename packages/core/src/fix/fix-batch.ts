import type { Document } from '../document/document.ts';
import { byPosition, type Edit } from '../document/source.ts';
import type { FixOwner, Proposal } from './proposal.ts';
import { applyVerified } from './verify.ts';

/** One fix, with every report that shares it. */
export interface Candidate {
  owner: FixOwner;
  unsafe: boolean;
  edits: readonly Edit[];
  proposals: Proposal[];
}

export interface BatchResult {
  document: Document;
  applied: Candidate[];
  rejected: Candidate[];
}

/** Splits fixes into those that can be applied together, and those that overlap one of them. */
export function withoutOverlaps(candidates: readonly Candidate[], length: number): [Candidate[], Candidate[]] {
  // Even cells are the gaps between characters, so two insertions at one place collide too.
  const taken = new Uint8Array(2 * length + 1);
  const first = ({ start, end }: Edit) => (start === end ? 2 * start : 2 * start + 1);
  const last = ({ start, end }: Edit) => (start === end ? 2 * end : 2 * end - 1);
  const isFree = (edit: Edit) => {
    for (let cell = first(edit); cell <= last(edit); cell++) if (taken[cell]) return false;
    return true;
  };
  const chosen: Candidate[] = [];
  const deferred: Candidate[] = [];
  for (const candidate of candidates) {
    if (candidate.edits.every(isFree)) {
      for (const edit of candidate.edits) taken.fill(1, first(edit), last(edit) + 1);
      chosen.push(candidate);
    } else deferred.push(candidate);
  }
  return [chosen, deferred];
}

/** How much text one batch may parse in search of its bad fixes. It bounds the cost of a file full of them. */
const SEARCH_BUDGET = 8_000_000;
const MINIMUM_TRIALS = 24;

/**
 * Applies the fixes that verify. All are tried at once, and a group that fails is halved, so the cost is one parse
 * when all are good, and grows with the number of bad ones.
 */
export async function applyBatch(original: Document, candidates: readonly Candidate[]): Promise<BatchResult> {
  const result: BatchResult = { document: original, applied: [], rejected: [] };
  const trialCost = (original.text.length + 1) * (original.language.verifyCost ?? 1);
  let trials = Math.max(MINIMUM_TRIALS, SEARCH_BUDGET / trialCost);

  const attempt = async (group: readonly Candidate[], knownToFail: boolean): Promise<boolean> => {
    const [{ owner, unsafe }] = group as [Candidate];
    if (!knownToFail && trials-- > 0) {
      const together = [...result.applied, ...group];
      const edits = together.flatMap((candidate) => candidate.edits).sort(byPosition);
      const document = await applyVerified(original, { kind: owner.changes, edits }, unsafe);
      if (document) {
        result.document = document;
        result.applied = together;
        return true;
      }
    }
    if (group.length === 1 || trials <= 0) {
      for (const candidate of group) result.rejected.push(candidate);
    } else {
      const half = group.length >> 1;
      await attempt(group.slice(half), await attempt(group.slice(0, half), false));
    }
    return false;
  };

  if (candidates.length > 0) await attempt(candidates, false);
  return result;
}
