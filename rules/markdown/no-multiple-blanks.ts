import { defineRule, frontmatterNode, isVerbatim } from '@kblint/core';
import { isVisibleAscii } from '@kblint/markdown';
import { count, markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-multiple-blanks',
  ...markdownlint('MD012', 'whitespace', 'blank_lines'),
  kind: 'line',
  fix: 'safe',
  description: 'Blank lines do not pile up',
  options: { maximum: count(1, 'How many blank lines may follow each other', 1) },
  create({ document, options: { maximum }, report }) {
    // The blank lines that follow front matter belong to it.
    const bodyStart = (frontmatterNode(document)?.end ?? -1) + 1;
    let blanks = bodyStart > 0 ? -document.text.length : 0;
    return {
      line(line) {
        const { block, start, end } = line;
        if (start < bodyStart) return;
        const hasText = start < end && (isVisibleAscii(document.text, end - 1) || line.text.trim() !== '');
        if (hasText || block?.type === 'code') blanks = 0;
        else if (++blanks > maximum) {
          const unsafe = isVerbatim(block) || /[^ \t]/.test(line.text);
          report(line, `${blanks} blank lines in a row; expected at most ${maximum}`, {
            fix: { start: start - 1, end, text: '' },
            unsafe,
          });
        }
      },
    };
  },
});
