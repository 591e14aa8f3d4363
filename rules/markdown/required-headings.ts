import { defineRule, quote } from '@kblint/core';
import { span } from '@kblint/markdown';
import { headingSource } from './shared/headings.ts';
import { flag, markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'required-headings',
  ...markdownlint('MD043', 'headings'),
  kind: 'document',
  description: 'A document has a given series of headings',
  options: {
    headings: {
      type: 'array',
      items: { type: 'string' },
      description: 'Each as `## Text`, or `?` for any one, `*` for any number, `+` for at least one',
    },
    match_case: flag(false, 'Letter case counts'),
  },
  create: ({ document, options: { headings: required, match_case }, report }) => ({
    document() {
      if (!required) return;
      const same = (a = '', b = '') => (match_case ? a === b : a.toLowerCase() === b.toLowerCase());
      let next = 0;
      let skipping = false;
      for (const heading of document.nodes('heading')) {
        const found = `${'#'.repeat(heading.depth)} ${headingSource(document, heading)}`;
        const expected = required[next];
        if (expected === '*') {
          skipping = !same(required[next + 1], found);
          next += skipping ? 1 : 2;
        } else if (expected === '+' || expected === '?' || same(expected, found)) {
          if (expected !== '?') skipping = expected === '+';
          next++;
        } else if (!skipping) {
          report(
            heading,
            `Heading is ${quote(found)}; expected ${expected === undefined ? 'no more headings' : quote(expected)}`,
          );
          return;
        }
      }
      const missing = required.slice(next).find((each) => each !== '*');
      const { length } = document.text;
      if (missing !== undefined)
        report(span(length, length), `The document ends; expected the heading ${quote(missing)}`);
    },
  }),
});
