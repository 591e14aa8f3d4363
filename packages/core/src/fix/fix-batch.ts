import type { Document } from '../document/document.ts';
import { byPosition, type Edit } from '../document/source.ts';
import type { Workspace } from '../graph/workspace.ts';
import { type Diagnostic, engineDiagnostic, FILE_START } from '../lint/diagnostic.ts';
import { groupBy } from '../util/multimap.ts';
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
}

/** Splits fixes into those that can be applied together, and those that overlap one of them. */
function withoutOverlaps(candidates: readonly Candidate[], length: number): [Candidate[], Candidate[]] {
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

/** How much text the failed trials on one file may parse. It bounds the cost of a file full of bad fixes. */
const SEARCH_BUDGET = 32_000_000;
const MINIMUM_TRIALS = 24;

/** One rule's fixes tend to fail together, so they are parted from the others' before any group is halved. */
function split(group: readonly Candidate[]): (readonly Candidate[])[] {
  const byOwner = groupBy(group, (candidate) => candidate.owner);
  const half = group.length >> 1;
  return byOwner.size > 1 ? [...byOwner.values()] : [group.slice(0, half), group.slice(half)];
}

/** What a fix does and to what, which stays the same when text elsewhere moves. */
const signature = ({ text }: Document, { owner, edits }: Candidate) =>
  `${owner.name} ${edits.map((edit) => `${text.slice(Math.max(0, edit.start - 12), edit.end + 12)}\0${edit.text}`)}`;

/** The search for the good fixes of one file, over all its passes. */
export class FixSearch {
  /** By signature: whether a fix failed alone, and not only in a group. */
  readonly #failures = new Map<string, boolean>();
  /** How many more trials may fail. */
  #trials: number;

  constructor(
    { text, language }: Document,
    private readonly workspace: Workspace,
    budget = SEARCH_BUDGET,
  ) {
    this.#trials = Math.max(MINIMUM_TRIALS, budget / ((text.length + 1) * (language.verifyCost ?? 1)));
  }

  hasFailed(document: Document, candidate: Candidate): boolean {
    return this.#failures.size > 0 && this.#failures.has(signature(document, candidate));
  }

  /** Says so if the search gave up on some of the fixes that are still on offer. */
  notices(document: Document, left: readonly Candidate[]): Diagnostic[] {
    const { length } = left.filter((each) => this.#failures.get(signature(document, each)) === false);
    if (length === 0) return [];
    const message = `So many fixes failed verification that the search for good ones left ${length} untried; turn off the rule whose findings stay, or split the file`;
    return [engineDiagnostic('fix-limit', message, FILE_START, 'warning')];
  }

  /** Tries each stage in turn, in batches of fixes that do not overlap, and each batch on the document as it is. */
  async *batches(document: Document, stages: readonly Candidate[][]): AsyncGenerator<BatchResult> {
    for (const stage of stages) {
      for (let waiting = stage; waiting.length > 0; ) {
        const [chosen, deferred] = withoutOverlaps(waiting, document.text.length);
        yield await this.#applyBatch(document, chosen);
        waiting = deferred;
      }
    }
  }

  /**
   * Applies the fixes that verify. All are tried at once, and a group that fails is split, so the cost is one parse
   * when all are good, and grows with the number of bad ones. Large groups go first, so a search that is cut short has
   * applied the most.
   */
  async #applyBatch(original: Document, candidates: readonly Candidate[]): Promise<BatchResult> {
    let result: BatchResult = { document: original, applied: [] };
    // Later batches get their share too.
    const reserve = Math.floor(this.#trials / 3);
    const queue = candidates.length > 0 ? [[candidates]] : [];
    for (const parts of queue) {
      let othersPassed = parts.length > 1;
      for (const group of parts) {
        const mustFail = othersPassed && group === parts.at(-1);
        const isJudged = mustFail || this.#trials > reserve;
        const verified = isJudged && !mustFail && (await this.#trial(original, [...result.applied, ...group]));
        othersPassed &&= Boolean(verified);
        if (verified) result = verified;
        else if (isJudged && group.length > 1) queue.push(split(group));
        else for (const candidate of group) this.#noteFailure(signature(original, candidate), isJudged);
      }
    }
    return result;
  }

  #noteFailure(key: string, alone: boolean): void {
    this.#failures.set(key, alone || this.#failures.get(key) === true);
  }

  async #trial(original: Document, applied: Candidate[]): Promise<BatchResult | undefined> {
    const [{ owner, unsafe }] = applied as [Candidate];
    const change = { kind: owner.changes, edits: applied.flatMap(({ edits }) => edits).sort(byPosition) };
    const document = await applyVerified(original, change, unsafe, this.workspace);
    if (!document) this.#trials--;
    return document && { document, applied };
  }
}
