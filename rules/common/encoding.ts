import { defineRule } from '@kblint/core';

export default defineRule({
  name: 'encoding',
  kind: 'document',
  description: 'Files are saved in a Unicode encoding',
  create: ({ document, report }) => ({
    document() {
      if (document.file.encoding !== 'windows-1252') return;
      const start = Math.max(0, document.text.search(/\P{ASCII}/u));
      report(
        { start, end: start + 1 },
        'The file is not valid UTF-8, so it was read as Windows-1252; save it as UTF-8',
      );
    },
  }),
});
