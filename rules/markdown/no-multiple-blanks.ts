import { defineRule, isFrontmatter, isVerbatim } from '@kblint/core';
import { count, markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-multiple-blanks',
  ...markdownlint('MD012', 'whitespace', 'blank_lines'),
  kind: 'line',
  fix: 'safe',
  description: 'Blank lines do not pile up',
  options: { maximum: count(1, 'How many blank lines may follow each other', 1) },
  create({ options: { maximum }, report }) {
    let blanks = 0;
    return {
      line(line) {
        const { block, text, start, end } = line;
        if (block?.type === 'code' || (start < end && text.trim() !== '')) {
          // The blank lines that follow front matter belong to it.
          blanks = block && block.start === 0 && isFrontmatter(block) ? -Infinity : 0;
        } else if (++blanks > maximum) {
          const details = {
            fix: { start: start - 1, end, text: '' },
            unsafe: isVerbatim(block) || /[^ \t]/.test(text),
          };
          report(line, `${blanks} blank lines in a row; expected at most ${maximum}`, details);
        }
      },
    };
  },
});
