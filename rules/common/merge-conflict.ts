import { defineRule, mergeConflicts } from '@kblint/core';

export default defineRule({
  name: 'merge-conflict',
  kind: 'document',
  description: 'No markers of a merge conflict are left',
  // The markers read as headings, quotes and delimiters, and the two sides repeat each other.
  supersedes: [
    'asciidoctor-warning',
    'blanks-around-fences',
    'blanks-around-headings',
    'blanks-around-lists',
    'blanks-around-tables',
    'duplicate-id',
    'frontmatter-syntax',
    'heading-increment',
    'heading-style',
    'link-image-reference-definitions',
    'no-duplicate-heading',
    'no-trailing-punctuation',
    'ol-prefix',
    'section-level',
    'single-title',
    'table-column-count',
    'table-pipe-style',
    'unterminated-block',
    'xi-indent',
  ],
  create: ({ document, report }) => ({
    document() {
      for (const conflict of document.view(mergeConflicts)) {
        const message = conflict.complete
          ? 'Found an unresolved merge conflict; keep the right text and remove the markers'
          : 'Found a marker left from a merge conflict; remove it';
        report(conflict, message);
      }
    },
  }),
});
