import { type Document, type Edit, type Range, RangeSet, UserError } from '@kblint/core';
import { cutIn, enclosuresAt, extentOfSection, indentAt, type Located } from '@kblint/knowledge';
import type { Draft } from '../plan/draft.ts';
import { stacked } from './blocks.ts';
import { Passage } from './passage.ts';

// Text on its way out of, or into, an element or a container.

export function refuseCut({ options }: Draft, subject: string, doubt: string | undefined): void {
  if (doubt === undefined || options.force) return;
  throw new UserError(
    `It cannot be told where ${subject} ends: ${doubt}. Put the marks on lines of their own around whole sections, or use --force to take no notice of them.`,
  );
}

/** Refuses a section or block whose end is not known. */
export function requireWhole(draft: Draft, { document, section, range, address }: Located): void {
  refuseCut(draft, address, section ? extentOfSection(document, section).doubt : cutIn(document, range));
}

/** Some edits, and those that take the indentation of its container from a range. */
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

/** Blocks as they have to stand beside the line at an offset. Those that are indented so already stay as they are. */
export function indented(document: Document, offset: number, blocks: Passage): Passage {
  const indent = indentAt(document, offset);
  if (blocks.text.replace(/^\n+/, '').startsWith(indent)) return blocks;
  return blocks.splice(
    Array.from(blocks.text.matchAll(/^(?=.)/gm), ({ index }) => ({
      start: index,
      end: index,
      text: Passage.fresh(indent),
    })),
  );
}

/** Blocks from an offset, within those marks around it that decide how they are read, unless `there` has the same. */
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
