import { defineRule } from '@kblint/core';
import { IGNORE_OPTION, trusting } from './link-checks.ts';
import { missingAnchor } from './link-reports.ts';

export default defineRule({
  name: 'broken-anchor',
  codes: { asciidoc: 'LINK001' },
  kind: 'workspace',
  description: 'Fragments name a heading, id or block that exists',
  supersedes: ['link-fragments'],
  options: IGNORE_OPTION,
  check({ workspace, files, options, report }) {
    const isTrusted = trusting(options.ignore);
    for (const file of files) {
      for (const link of file.facts.links) {
        if (link.kind === 'include' || link.optional || isTrusted(link)) continue;
        const resolution = workspace.resolve(link, file);
        if (resolution.status === 'missing-anchor')
          report(file.path, link, ...missingAnchor(workspace, file, link, resolution));
      }
    }
  },
});
