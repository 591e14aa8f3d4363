import { type Document, defineRule, type Range } from '@kblint/core';
import { type Element, select } from '@kblint/selectors';
import { checkSelectors, readEntry, SELECTORS_OPTION } from './content-selectors.ts';

/** A section is reported at its heading, and a table at each row that matches. */
function placesOf(document: Document, element: Element): Range[] {
  if (element.type === 'section') return [element.section.heading ?? document.lineAt(element.start)];
  if (element.type !== 'tableCut') return [element];
  return element.rows.slice(1).map((cells) => cells.find(Boolean)?.parent ?? element);
}

export default defineRule({
  name: 'forbidden-content',
  kind: 'document',
  description: 'A document holds nothing that a selector matches',
  options: { selectors: SELECTORS_OPTION },
  checkOptions: checkSelectors,
  create: ({ document, options, report }) => ({
    document() {
      for (const { source, selector, message } of options.selectors.map(readEntry)) {
        for (const place of select(document, selector).elements.flatMap((element) => placesOf(document, element))) {
          report(place, message ?? `Found content that matches "${source}"; expected none`);
        }
      }
    },
  }),
});
