import { type Document, type Edit, type Range, RangeSet, UserError } from '@kblint/core';
import { cutIn, enclosuresAt, extentOfSection, indentAt, type Located } from '@kblint/knowledge';
import type { Draft } from '../plan/draft.ts';
import { pointAt, stacked } from './blocks.ts';
import { Passage } from './passage.ts';

// These functions take text out of, or into, an element or a container.

/** Refuses to go on where there is doubt about the end of a section or block, unless forced. */
export function refuseUnclearEnd({ options }: Draft, subject: string, doubt: string | undefined): void {
  if (doubt === undefined || options.force) return;
  throw new UserError(
    `It cannot be told where ${subject} ends: ${doubt}. Put the marks on lines of their own around whole sections, or use --force to take no notice of them.`,
  );
}

/** Refuses a section or block whose end is not known. */
export function requireWhole(draft: Draft, { document, section, range, address }: Located): void {
  refuseUnclearEnd(draft, address, section ? extentOfSection(document, section).doubt : cutIn(document, range));
}

/** Returns some edits, and those that take the indentation of its container from a range. */
export function dedented(document: Document, range: Range, edits: readonly Edit[]): Edit[] {
  const indent = indentAt(document, range.start);
  const edited = new RangeSet(edits);
  const lines = indent
    ? document.linesBetween(document.source.lineAt(range.start), document.source.lineAt(range.end - 1))
    : [];
  const removals = lines
    .filter(({ text }) => text.startsWith(indent))
    .map(({ start }) => ({ start, end: start + indent.length, text: '' }));
  return [...edits, ...removals.filter((each) => !edited.overlaps(each))];
}

/** Indents blocks to stand beside the line at an offset, unless they are indented so already. */
export function indented(document: Document, offset: number, blocks: Passage): Passage {
  const indent = indentAt(document, offset);
  if (blocks.text.replace(/^\n+/, '').startsWith(indent)) return blocks;
  const lineStarts = Array.from(blocks.text.matchAll(/^(?=.)/gm), ({ index }) => index);
  return blocks.splice(lineStarts.map((start) => ({ ...pointAt(start), text: Passage.fresh(indent) })));
}

/** Wraps blocks in those marks around an offset that decide how they are read, unless `there` has the same. */
export function withCarriedMarks(
  document: Document,
  offset: number,
  blocks: Passage,
  there?: [Document, number],
): Passage {
  const present = new Set(there && enclosuresAt(...there).map(({ name }) => name));
  const markOf = (range: Range | undefined) => Passage.fresh(range ? document.slice(range).trim() : '');
  return enclosuresAt(document, offset)
    .filter(({ isCarried, name }) => isCarried && !present.has(name))
    .reduceRight((inner, { opening, closing }) => stacked([markOf(opening), inner, markOf(closing)]), blocks);
}
