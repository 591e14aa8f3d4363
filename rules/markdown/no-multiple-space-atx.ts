import { defineRule } from '@kblint/core';
import { headingParts, skipSpace, span } from '@kblint/markdown';
import { checkHashGap } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-multiple-space-atx',
  ...markdownlint('MD019', 'headings', 'atx', 'spaces'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: "Only one space follows a heading's hashes",
  create: ({ document, report }) => ({
    heading(node) {
      const { style, opening } = headingParts(document, node);
      if (style !== 'atx') return;
      const start = skipSpace(document.text, opening.end);
      checkHashGap(report, opening, span(start, start));
    },
  }),
});
