import type { Edit, LanguageWriter } from '@kblint/core';
import { codeOf, linesOf, MAX_DEPTH, readLine, STEP, type XiLine } from './lines.ts';
import { divide } from './outline.ts';

export const reindent = ({ start, indent }: XiLine, column: number): Edit => ({
  start,
  end: start + indent.length,
  text: ' '.repeat(column),
});

export const writer: LanguageWriter = {
  comment: (text) => `|${text}|`,

  headingDepth(document, heading, depth) {
    const lines = document.view(divide).ownLines.get(heading) ?? [];
    // A line such as `| cd .` is a heading by its ending, but was hardly meant as one.
    if (heading.discrete || depth < 1 || depth > MAX_DEPTH || !lines[0] || codeOf(lines[0])) return undefined;
    const shift = (depth - heading.depth) * STEP;
    return lines.map((line) => reindent(line, Math.max(0, line.column + shift)));
  },

  lineEnd(document, whitespace) {
    const line = linesOf(document)[document.source.lineAt(whitespace.start) - 1] as XiLine;
    const trimmed = readLine(line.text.slice(0, whitespace.start - line.start), line.start, undefined);
    // Without its last space, `word . ` would be a heading.
    const isInert = !line.code && trimmed.kind === line.kind && !/[ \t]\.$/.test(trimmed.text);
    return isInert ? '' : document.slice(whitespace);
  },

  collapsesBlankLines: true,
};
