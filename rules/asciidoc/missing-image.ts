import { defineRule } from '@kblint/core';
import { reportBroken } from '../workspace/link-reports.ts';

export default defineRule({
  name: 'missing-image',
  codes: { asciidoc: 'IMG001' },
  languages: ['asciidoc'],
  kind: 'workspace',
  description: 'Local images exist',
  supersedes: ['broken-link'],
  check: (context) => reportBroken(context, ['missing-file'], ({ kind }) => kind === 'image'),
});
