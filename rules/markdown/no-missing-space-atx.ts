import { type Document, defineRule, RangeSet } from '@kblint/core';
import { dialectOf, skipRun, span } from '@kblint/markdown';
import { hashLines } from './shared/headings.ts';
import { lenient, markdownlint } from './shared/metadata.ts';

const KEYCAP = '#\ufe0f\u20e3';
const TITLE = /^(?:#{2,6}\p{L}|#\p{Lu}\p{Ll}+ [^#]*[^#.]$)/u;
const tags = (document: Document) => new RangeSet(document.nodes('tag'));

export default defineRule({
  name: 'no-missing-space-atx',
  ...markdownlint('MD018', 'headings', 'atx', 'spaces'),
  kind: 'line',
  fix: 'unsafe',
  description: "A space follows a heading's hashes",
  options: { lenient: lenient('Report only a line that starts a paragraph and cannot be a tag or an issue number') },
  create: ({ document, options, report }) => ({
    document() {
      if (options.lenient && dialectOf(document.file).headingsNeedNoSpace) return;
      for (const { text, start, block } of document.view(hashLines)) {
        if (!/^#+[^# \t]/.test(text) || text.trimEnd().endsWith('#') || text.startsWith(KEYCAP)) continue;
        const looksLikeHeading = block?.type === 'paragraph' && block.start === start && TITLE.test(text);
        if ((options.lenient && !looksLikeHeading) || document.view(tags).at(start)) continue;
        const end = start + skipRun(text, 0);
        report(span(start, end + 1), 'No space follows the hashes, so this is no heading; expected a space', {
          fix: { start: end, end, text: ' ' },
        });
      }
    },
  }),
});
