import { defineRule } from '@kblint/core';

export default defineRule({
  name: 'unterminated-block',
  codes: { asciidoc: 'BLOCK001' },
  languages: ['asciidoc'],
  kind: 'document',
  description: 'Every delimited block is closed',
  create: ({ document, report }) => ({
    document() {
      for (const problem of document.problems) if (problem.kind === 'unterminated') report(problem, problem.message);
    },
  }),
});
