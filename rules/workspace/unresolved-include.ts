import { defineRule } from '@kblint/core';
import { reportBroken } from './link-reports.ts';

export default defineRule({
  name: 'unresolved-include',
  kind: 'workspace',
  description: 'Includes name a file, and a part of it, that exists',
  check: (context) =>
    reportBroken(context, ['missing-file', 'missing-anchor'], ({ kind, optional }) => kind === 'include' && !optional),
});
