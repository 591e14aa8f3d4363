import { defineRule } from '@kblint/core';
import { missingFile } from './link-reports.ts';

export default defineRule({
  name: 'broken-link',
  codes: { asciidoc: 'LINK001' },
  kind: 'workspace',
  description: 'Links, images and embeds lead to files that exist',
  check({ workspace, files, report }) {
    for (const file of files) {
      for (const link of file.facts.links) {
        if (link.kind === 'include' || link.optional) continue;
        const resolution = workspace.resolve(link, file);
        if (resolution.status === 'missing-file')
          report(file.path, link, ...missingFile(workspace, file, link, resolution));
      }
    }
  },
});
