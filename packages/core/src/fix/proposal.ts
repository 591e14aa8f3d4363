import type { Document } from '../document/document.ts';
import { RangeSet } from '../document/ranges.ts';
import { byPosition, type Edit, trimEdit } from '../document/source.ts';
import type { Diagnostic } from '../lint/diagnostic.ts';
import type { Suppressions } from '../lint/suppressions.ts';
import type { Fix } from '../plugin/rule.ts';
import { remember } from '../util/multimap.ts';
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
    edits = given.map((edit) => trimEdit(edit, text)).filter((edit) => edit.start < edit.end || edit.text !== '');
    this.#edits.set(fix, edits);
    return edits;
  }

  permits({ owner, fix }: Proposal): boolean {
    const { document, suppressions } = this;
    const frozen = document.view(frozenRanges);
    if (frozen.ranges.length + document.opaque.ranges.length + suppressions.directives.length === 0) return true;
    const isOpen = (edit: Edit) =>
      !frozen.overlaps(edit) && !document.opaque.overlaps(edit) && !this.#suppressed(owner, edit);
    return remember(this.#verdicts, fix, () => this.edits(fix).every(isOpen));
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
