import { defineRule } from '@kblint/core';
import { MODAL_CHECKS } from './modal-checks.ts';
import { PROSE_OPTIONS, runChecks } from './prose.ts';

export default defineRule({
  name: 'markspec-modal',
  kind: 'document',
  description: 'A MarkSpec requirement has one lower-case modal, a clear actor and few conditions',
  languages: ['markdown', 'code'],
  tags: ['markspec'],
  fix: 'unsafe',
  options: PROSE_OPTIONS,
  create: (context) => runChecks(MODAL_CHECKS, context),
});
