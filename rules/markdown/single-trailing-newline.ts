import { defineRule } from '@kblint/core';
import { isSeparator, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'single-trailing-newline',
  ...markdownlint('MD047', 'blank_lines'),
  kind: 'document',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'A file ends with a line end',
  create: ({ document, report }) => ({
    document() {
      const end = document.text.length;
      const last = document.lineAt(end);
      if (last.block?.type !== 'raw' && isSeparator(last)) return;
      report(span(end, end), 'The last line has no line end; expected one', { fix: { start: end, end, text: '\n' } });
    },
  }),
});
