import { defineRule } from '@kblint/core';
import { IGNORE_OPTION, trusting } from './link-checks.ts';
import { reportBroken } from './link-reports.ts';

export default defineRule({
  name: 'broken-link',
  codes: { asciidoc: 'LINK001' },
  kind: 'workspace',
  description: 'Links, images and embeds lead to files that exist',
  options: IGNORE_OPTION,
  check(context) {
    const isTrusted = trusting(context.options.ignore);
    reportBroken(context, ['missing-file'], (link) => link.kind !== 'include' && !link.optional && !isTrusted(link));
  },
});
