import { defineRule, type Node } from '@kblint/core';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-blanks-blockquote',
  ...markdownlint('MD028', 'blockquote', 'whitespace'),
  kind: 'document',
  description: 'Two quotes are not parted by blank lines alone',
  create: ({ document, report }) => ({
    document() {
      for (const { children } of new Set(document.nodes('blockquote').map(({ parent }) => parent as Node))) {
        for (const [index, second] of children.entries()) {
          const first = children[index - 1];
          if (second.type !== 'blockquote' || first?.type !== 'blockquote') continue;
          for (const line of document.linesBetween(first.endLine + 1, second.line - 1)) {
            report(line, 'Only a blank line parts two quotes; expected ">" to join them, or text between them');
          }
        }
      }
    },
  }),
});
