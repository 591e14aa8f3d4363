import { defineRule, quote } from '@kblint/core';
import { isBalanced, layoutOf, referencesOf } from '@kblint/iatf';

export default defineRule({
  name: 'iatf-self-reference',
  languages: ['iatf'],
  kind: 'document',
  description: 'A section does not refer to itself',
  create: ({ document, report }) => ({
    document() {
      if (!isBalanced(layoutOf(document))) return;
      for (const reference of referencesOf(document)) {
        const { id, section } = reference;
        if (id === section?.id)
          report(reference, `Section ${quote(id)} refers to itself; expected another section's id`);
      }
    },
  }),
});
