import { defineRule } from '@kblint/core';
import { PROSE_OPTIONS, runChecks } from './prose.ts';
import { WORDING_CHECKS } from './wording-checks.ts';

export default defineRule({
  name: 'markspec-wording',
  kind: 'document',
  description: 'A MarkSpec requirement is active, exact and free of escape clauses',
  languages: ['markdown', 'code'],
  tags: ['markspec'],
  options: PROSE_OPTIONS,
  create: (context) => runChecks(WORDING_CHECKS, context),
});
