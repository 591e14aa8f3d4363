import { defineRule } from '@kblint/core';
import { select } from '@kblint/selectors';
import { checkSelectors, readEntry, SELECTORS_OPTION } from './content-selectors.ts';

export default defineRule({
  name: 'required-content',
  kind: 'document',
  description: 'A document holds something for each selector',
  options: { selectors: SELECTORS_OPTION },
  checkOptions: checkSelectors,
  create: ({ document, options, report }) => ({
    document() {
      for (const { source, selector, message } of options.selectors.map(readEntry)) {
        if (select(document, selector).elements.length > 0) continue;
        report({ start: 0, end: 0 }, message ?? `Found nothing that matches "${source}"; expected at least one match`);
      }
    },
  }),
});
