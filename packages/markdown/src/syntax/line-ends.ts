import { type Document, isVerbatim, nodesOf, type Range, RangeSet } from '@kblint/core';
import { isCodeContent } from './fences.ts';

const hardBreaks = (document: Document) => new RangeSet(document.nodes('break'));

/** A view: code, math, raw HTML and scripts within a line of prose. */
export const inlineVerbatim = (document: Document): RangeSet =>
  new RangeSet(nodesOf(document, 'inlineCode', 'inlineMath', 'html', 'mdxTextExpression'));

const EMPTY_TASK = /^[ \t>]*(?:(?:[-+*]|\d+[.)])[ \t>]+)+\[[ xX]\][ \t]+$/;

/** What must stay of the white space that ends a line, for the document to render the same. */
export function whitespaceToKeep(document: Document, whitespace: Range): string {
  const written = document.slice(whitespace);
  const line = document.lineAt(whitespace.start);
  const { block, number } = line;
  if (block?.type === 'code' ? isCodeContent(document, line) : isVerbatim(block)) return written;
  if (document.view(inlineVerbatim).at(whitespace.end)) return written;
  if (document.view(hardBreaks).at(whitespace.end)) return '  ';
  // On GitHub a box needs a space after it, even where no text follows.
  if (EMPTY_TASK.test(line.text)) return ' ';
  // Without the space, a backslash before it would become a line break.
  return document.text[whitespace.start - 1] === '\\' && block && number < block.endLine ? ' ' : '';
}
