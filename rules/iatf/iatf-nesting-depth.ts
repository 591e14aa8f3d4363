import { defineRule, quote } from '@kblint/core';
import { isBalanced, layoutOf } from '@kblint/iatf';

const MAX_DEPTH = 2;

export default defineRule({
  name: 'iatf-nesting-depth',
  languages: ['iatf'],
  kind: 'document',
  description: 'Sections nest two deep at most',
  create: ({ document, report }) => ({
    document() {
      const layout = layoutOf(document);
      if (!isBalanced(layout)) return;
      for (const { id, depth, open } of layout.sections) {
        if (depth > MAX_DEPTH) report(open, `Section ${quote(id)} is at depth ${depth}; expected ${MAX_DEPTH} at most`);
      }
    },
  }),
});
