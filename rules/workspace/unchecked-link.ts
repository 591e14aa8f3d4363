import { defineRule, quote } from '@kblint/core';
import { destinationOf, IGNORE_OPTION, trusting, whyUnchecked } from './link-checks.ts';

export default defineRule({
  name: 'unchecked-link',
  kind: 'workspace',
  description: 'Every local link can be judged without a build',
  options: IGNORE_OPTION,
  check({ workspace, files, options, report }) {
    const isTrusted = trusting(options.ignore);
    for (const file of files) {
      for (const link of file.facts.links) {
        const reason = link.optional || isTrusted(link) ? undefined : whyUnchecked(workspace.resolve(link, file));
        if (reason) report(file.path, link, `Cannot check ${quote(destinationOf(link), 160)}: ${reason}`);
      }
    }
  },
});
