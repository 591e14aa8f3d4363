import { defineRule } from '@kblint/core';
import { IGNORE_OPTION, trusting } from './link-checks.ts';
import { missingFile } from './link-reports.ts';

export default defineRule({
  name: 'broken-link',
  codes: { asciidoc: 'LINK001' },
  kind: 'workspace',
  description: 'Links, images and embeds lead to files that exist',
  options: IGNORE_OPTION,
  check({ workspace, files, options, report }) {
    const isTrusted = trusting(options.ignore);
    for (const file of files) {
      for (const link of file.facts.links) {
        if (link.kind === 'include' || link.optional || isTrusted(link)) continue;
        const resolution = workspace.resolve(link, file);
        if (resolution.status === 'missing-file')
          report(file.path, link, ...missingFile(workspace, file, link, resolution));
      }
    }
  },
});
