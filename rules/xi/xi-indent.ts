import { defineRule, type Edit, plural } from '@kblint/core';
import { hasSoundIndent, isHeadingShaped, linesOf, reindent, STEP, type XiLine } from '@kblint/xi';
import { realign } from './alignment.ts';

/** Lines a continuation up with its paragraph, if only one of the open paragraphs can be meant. */
function rejoin(line: XiLine, open: readonly XiLine[]): Edit | undefined {
  const paragraph = open.at(-1);
  if (line.kind !== 'text' || isHeadingShaped(line) || !paragraph || !hasSoundIndent(paragraph)) return undefined;
  const column = paragraph.column + STEP;
  const isNested = open.length > 1;
  const isClear = line.indent.includes('\t')
    ? !isNested
    : line.column === column + 1 || (line.column === column - 1 && !isNested);
  return isClear ? reindent(line, column) : undefined;
}

export default defineRule({
  name: 'xi-indent',
  languages: ['xi'],
  kind: 'document',
  description: 'Lines are indented in steps of two spaces',
  fix: 'safe',
  create: ({ document, report }) => ({
    document() {
      const open: XiLine[] = [];
      let continuable = false;
      for (const line of linesOf(document)) {
        const { kind, start, indent, column } = line;
        if (kind !== 'blank' && !hasSoundIndent(line)) {
          const found = indent.includes('\t') ? 'Indent holds a tab' : `Indent is ${plural(column, 'space')}`;
          const fix = realign(line) ?? (continuable ? rejoin(line, open) : undefined);
          report({ start, end: start + indent.length }, `${found}; expected steps of two spaces`, { fix });
        }
        if (kind === 'heading' || kind === 'meta') open.length = 0;
        else if (line.mark) {
          while ((open.at(-1)?.column ?? -1) >= column) open.pop();
          open.push(line);
        }
        const paragraph = open.at(-1);
        continuable = kind === 'paragraph' || (continuable && kind === 'text' && column > (paragraph?.column ?? 0));
      }
    },
  }),
});
