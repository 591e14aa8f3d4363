import { closest, type Document, frontmatterNode, type Range, UserError } from '@kblint/core';
import type { Located } from './located.ts';
import { wholeLines } from './sections.ts';

/** These make an address name less than it does by itself. */
export interface Narrowing {
  /** A section ends at its first subsection, and a document at its first heading. */
  own?: boolean;
  /** A line stands for its innermost block, and not for its section. */
  block?: boolean;
}

function blockOn(document: Document, number: number): Range | undefined {
  const line = document.line(number);
  const matter = frontmatterNode(document);
  if (matter && line && line.start < matter.end) return matter;
  const block = line?.text.trim() ? line.block : undefined;
  const row = block && document.nodes('tableRow').find((each) => each.line <= number && number <= each.endLine);
  const item = block && closest(block, 'listItem');
  // The text that opens an item stands for the item.
  return row ?? (block && item?.line === block.line ? item : block);
}

/** Returns the lines that `L5-L9` names, or with `block`, those of the block on `L5`. */
export function linesAt(
  document: Document,
  fragment: string,
  address: string,
  { block }: Narrowing,
): Pick<Located, 'range' | 'lines'> | undefined {
  const [, first, last] = /^L(\d+)(?:-L?(\d+))?$/.exec(fragment) ?? [];
  if (first === undefined || (last === undefined && !block)) return undefined;
  const [from, to] = [document.line(Number(first)), document.line(Number(last ?? first))];
  if (!from || !to || to.start < from.start)
    throw new UserError(`${address} names no lines of the document. Count from 1 to ${document.lines.length}.`);
  const range = last === undefined ? blockOn(document, from.number) : { start: from.start, end: to.end };
  if (!range) throw new UserError(`${address} is a blank line, which lies in no block. Name one with text.`);
  const end = last === undefined ? wholeLines(document, range).end : Math.min(to.end + 1, document.text.length);
  return { range: { start: document.lineAt(range.start).start, end }, lines: last === undefined ? 'block' : 'range' };
}

/** Returns all of a document but its front matter or header. */
export function bodyOf(document: Document): Range {
  const matter = frontmatterNode(document);
  const start =
    document.language.write?.structure?.bodyStart?.(document) ?? (matter ? wholeLines(document, matter).end : 0);
  return { start, end: document.text.length };
}

/** Cuts a section off at its first subsection, and a document at its first heading. */
export function withoutSubsections(located: Located): Located {
  const { document, section, anchor, range } = located;
  if (!section && anchor) return located;
  const [first] = section?.children ?? document.outline;
  const end = Math.min(first?.start ?? range.end, range.end);
  if (section) return { ...located, range: { ...range, end } };
  const { start } = bodyOf(document);
  return { ...located, lines: 'top', range: { start: Math.min(start, end), end } };
}
