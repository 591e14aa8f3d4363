import type { LanguageWriter } from '@kblint/core';
import { codeOf, linesOf, readLine, type XiLine } from './lines.ts';
import { structure } from './structure.ts';

export const writer: LanguageWriter = {
  comment: (text) => `|${text}|`,

  headingDepth(document, heading, depth) {
    // A line such as `| cd .` is a heading by its ending, but was hardly meant as one.
    const isMeant = !heading.discrete && !codeOf(linesOf(document)[heading.line - 1] as XiLine);
    return isMeant ? structure.sectionDepth?.(document, heading, depth) : undefined;
  },

  lineEnd(document, whitespace) {
    const line = linesOf(document)[document.source.lineAt(whitespace.start) - 1] as XiLine;
    const trimmed = readLine(line.text.slice(0, whitespace.start - line.start), line.start, undefined);
    // Without its last space, `word . ` would be a heading.
    const isInert = !line.code && trimmed.kind === line.kind && !/[ \t]\.$/.test(trimmed.text);
    return isInert ? '' : document.slice(whitespace);
  },

  collapsesBlankLines: true,
  structure,
};
