import { conditionalSpansFiles } from '@kblint/asciidoc';
import { defineRule } from '@kblint/core';

export default defineRule({
  name: 'asciidoctor-warning',
  languages: ['asciidoc'],
  kind: 'document',
  description: 'Asciidoctor reads the document without a warning',
  retracts: conditionalSpansFiles,
  create: ({ document, report }) => ({
    document() {
      for (const problem of document.problems) if (problem.kind !== 'unterminated') report(problem, problem.message);
    },
  }),
});
