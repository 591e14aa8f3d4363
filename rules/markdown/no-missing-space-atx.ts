import { type Document, defineRule, isVerbatim, RangeSet } from '@kblint/core';
import { commentRanges, skipRun, span } from '@kblint/markdown';
import { lenient, markdownlint } from './shared/metadata.ts';

const KEYCAP = '#\ufe0f\u20e3';
const tags = (document: Document) => new RangeSet(document.nodes('tag'));

export default defineRule({
  name: 'no-missing-space-atx',
  ...markdownlint('MD018', 'headings', 'atx', 'spaces'),
  kind: 'line',
  fix: 'unsafe',
  description: "A space follows a heading's hashes",
  options: { lenient: lenient('Report only a line that starts a paragraph and cannot be a tag or an issue number') },
  create: ({ document, options, report }) => ({
    line({ text, start, block }) {
      if (text[0] !== '#' || !/^#+[^# \t]/.test(text) || text.trimEnd().endsWith('#') || text.startsWith(KEYCAP))
        return;
      if (isVerbatim(block) || document.view(tags).at(start) || document.view(commentRanges).at(start)) return;
      const looksLikeHeading =
        block?.type === 'paragraph' &&
        block.start === start &&
        /^(?:#{2,6}\p{L}|#\p{Lu}\p{Ll}+ [^#]*[^#.]$)/u.test(text);
      if (options.lenient && !looksLikeHeading) return;
      const end = start + skipRun(text, 0);
      report(span(start, end + 1), 'No space follows the hashes, so this is no heading; expected a space', {
        fix: { start: end, end, text: ' ' },
      });
    },
  }),
});
