import { defineRule } from '@kblint/core';
import { indexFaults, rebuildIndex, rebuildObstacle } from '@kblint/iatf';

export default defineRule({
  name: 'iatf-index',
  languages: ['iatf'],
  kind: 'document',
  description: 'The INDEX is there, and agrees with the sections',
  fix: 'safe',
  changes: 'generated',
  last: true,
  create: ({ document, report }) => ({
    document() {
      const faults = indexFaults(document);
      if (faults.length === 0) return;
      const obstacle = rebuildObstacle(document);
      const fix = obstacle ? undefined : () => rebuildIndex(document);
      for (const { range, message, minor } of faults) {
        report(range, obstacle ? `${message}. It can be rebuilt once ${obstacle}` : message, { fix, minor });
      }
    },
  }),
});
