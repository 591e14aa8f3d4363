import { defineRule } from '@kblint/core';
import { IGNORE_OPTION, trusting } from './link-checks.ts';
import { reportBroken } from './link-reports.ts';

export default defineRule({
  name: 'broken-anchor',
  codes: { asciidoc: 'LINK001' },
  kind: 'workspace',
  description: 'Fragments name a heading, id or block that exists',
  supersedes: ['link-fragments'],
  options: IGNORE_OPTION,
  check(context) {
    const isTrusted = trusting(context.options.ignore);
    reportBroken(context, ['missing-anchor'], (link) => link.kind !== 'include' && !link.optional && !isTrusted(link));
  },
});
