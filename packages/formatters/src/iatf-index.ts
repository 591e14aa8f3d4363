import { defineFormatter } from '@kblint/core';
import { rebuildIndex } from '@kblint/iatf';

export default defineFormatter({
  name: 'iatf-index',
  description: 'Rebuilds the INDEX of an IATF file, after every other edit',
  languages: ['iatf'],
  changes: 'generated',
  last: true,
  create: ({ document, edit }) => ({
    document: () => edit(() => rebuildIndex(document)),
  }),
});
