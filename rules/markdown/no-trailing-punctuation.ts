import { defineRule, quote, replacing } from '@kblint/core';
import { headingParts, skipSpaceBack, span } from '@kblint/markdown';
import { FULL_STOPS } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

const ENTITY_OR_EMOJI = /(?:&(?:#\d+|#x[\da-f]+|[a-z][a-z\d]+);|:(?:[a-z][a-z\d_-]*|[+-]1|100|1234|\d[a-z][a-z_]+):)$/i;
const LONGEST_NAME = 64;

export default defineRule({
  name: 'no-trailing-punctuation',
  ...markdownlint('MD026', 'headings'),
  kind: 'token',
  fix: 'unsafe',
  description: 'Headings do not end with punctuation',
  options: {
    punctuation: { type: 'string', default: FULL_STOPS, description: 'The characters that may not end a heading' },
  },
  create: ({ document, options, report }) => ({
    heading(node) {
      const { text } = document;
      const { start, end } = headingParts(document, node).content;
      let from = end;
      while (from > start && options.punctuation.includes(text[from - 1] as string)) from--;
      if (from === end || ENTITY_OR_EMOJI.test(text.slice(Math.max(start, end - LONGEST_NAME), end))) return;
      const range = span(skipSpaceBack(text, from, start), end);
      report(range, `Heading ends with ${quote(text.slice(from, end))}; expected no punctuation`, {
        fix: replacing(range, ''),
      });
    },
  }),
});
