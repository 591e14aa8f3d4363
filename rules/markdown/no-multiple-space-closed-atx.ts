import { defineRule } from '@kblint/core';
import { headingParts } from '@kblint/markdown';
import { checkHashGap } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-multiple-space-closed-atx',
  ...markdownlint('MD021', 'headings', 'atx_closed', 'spaces'),
  kind: 'token',
  fix: 'safe',
  description: 'A closed heading has only one space inside its hashes',
  create: ({ document, report }) => ({
    heading(node) {
      const { style, opening, content, closing } = headingParts(document, node);
      if (style !== 'atx_closed' || !closing) return;
      checkHashGap(report, opening, content);
      checkHashGap(report, content, closing);
    },
  }),
});
