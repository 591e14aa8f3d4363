import type { Document } from '../document/document.ts';
import { RangeSet } from '../document/ranges.ts';
import { byPosition, type Edit } from '../document/source.ts';
import type { Diagnostic } from '../lint/diagnostic.ts';
import type { Suppressions } from '../lint/suppressions.ts';
import type { Fix } from '../plugin/rule.ts';
import { mergeConflicts } from './conflicts.ts';
import type { ChangeKind } from './meaning.ts';

/** The rule or formatter that a fix comes from. */
export interface FixOwner {
  name: string;
  changes?: ChangeKind;
  covers?: readonly string[];
  checksOwnFixes?: boolean;
  foreign?: boolean;
  last?: boolean;
}

export interface Proposal {
  owner: FixOwner;
  fix: Fix;
  unsafe: boolean;
  diagnostic?: Diagnostic;
}

/** Leaves out what an edit would only write again, so that the fewest bytes are touched. */
function trim({ start, end, text }: Edit, source: string): Edit {
  const shorter = Math.min(end - start, text.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && source[start + head] === text[head]) head++;
  while (head + tail < shorter && source[end - tail - 1] === text[text.length - tail - 1]) tail++;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

/** Git and editors find a merge conflict by its exact lines, so those are left alone too. */
const frozenRanges = (document: Document) =>
  new RangeSet([...(document.language.frozenRanges?.(document) ?? []), ...document.view(mergeConflicts)]);

/** Turns fixes into edits, and keeps them out of what the author or the host has fenced off. */
export class FixGuard {
  readonly #edits = new Map<Fix, readonly Edit[]>();
  readonly #verdicts = new Map<Fix, boolean>();

  constructor(
    private readonly document: Document,
    private readonly suppressions: Suppressions,
  ) {}

  /** A fix's edits, in order. Throws if they overlap or leave the text. */
  edits(fix: Fix): readonly Edit[] {
    let edits = this.#edits.get(fix);
    if (edits) return edits;
    const { text } = this.document;
    const offered = (typeof fix === 'function' ? fix() : fix) ?? [];
    const given = 'length' in offered ? offered.toSorted(byPosition) : [offered];
    let done = 0;
    for (const edit of given) {
      if (!(edit.start >= done && edit.end >= edit.start && edit.end <= text.length && typeof edit.text === 'string')) {
        throw new RangeError('its fix has edits that overlap, lack a text, or lie outside the document');
      }
      done = edit.end;
    }
    edits = given.map((edit) => trim(edit, text)).filter((edit) => edit.start < edit.end || edit.text !== '');
    this.#edits.set(fix, edits);
    return edits;
  }

  permits({ owner, fix }: Proposal): boolean {
    const { document, suppressions } = this;
    const frozen = document.view(frozenRanges);
    if (frozen.ranges.length + document.opaque.ranges.length + suppressions.directives.length === 0) return true;
    let verdict = this.#verdicts.get(fix);
    verdict ??= this.edits(fix).every(
      (edit) => !frozen.overlaps(edit) && !document.opaque.overlaps(edit) && !this.#suppressed(owner, edit),
    );
    this.#verdicts.set(fix, verdict);
    return verdict;
  }

  #suppressed({ name, covers = [] }: FixOwner, { start, end }: Edit): boolean {
    const { source } = this.document;
    const last = source.lineAt(Math.max(start, end - 1));
    for (let line = source.lineAt(start); line <= last; line++) {
      if (this.suppressions.blocker(name, line)) return true;
      // A rule that is merely off in the file's settings says nothing about formatters.
      const blockers = covers.map((rule) => this.suppressions.blocker(rule, line));
      if (blockers.some((directive) => directive && !directive.implied)) return true;
    }
    return false;
  }
}
