import { count, defineRule, isFrontmatter, isVerbatim } from '@kblint/core';
import { markdownlint } from './shared/metadata.ts';
import { notableLines } from './shared/notable-lines.ts';

export default defineRule({
  name: 'no-multiple-blanks',
  ...markdownlint('MD012', 'whitespace', 'blank_lines'),
  kind: 'line',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'Blank lines do not pile up',
  options: { maximum: count(1, 'How many blank lines may follow each other', 1) },
  create: ({ document, options: { maximum }, report }) => ({
    document() {
      let previous = 0;
      let blanks = 0;
      for (const line of document.view(notableLines).blankAfterBlank) {
        const { block, start, end, number } = line;
        if (block?.type === 'code' || isFrontmatter(block)) continue;
        if (number > previous + 1) {
          // The blank lines that follow front matter belong to it, and the one above may be the end of some code.
          const followsFrontmatter = isFrontmatter(document.line(number - 2)?.block);
          blanks = followsFrontmatter ? -Infinity : document.line(number - 1)?.block?.type === 'code' ? 0 : 1;
        }
        previous = number;
        if (++blanks <= maximum) continue;
        const unsafe = isVerbatim(block) || /[^ \t]/.test(line.text);
        report(line, `${blanks} blank lines in a row; expected at most ${maximum}`, {
          fix: { start: start - 1, end, text: '' },
          unsafe,
        });
      }
    },
  }),
});
