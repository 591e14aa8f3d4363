import { defineRule } from '@kblint/core';
import { missingAnchor } from './link-reports.ts';

export default defineRule({
  name: 'broken-anchor',
  codes: { asciidoc: 'LINK001' },
  kind: 'workspace',
  description: 'Fragments name a heading, id or block that exists',
  supersedes: ['link-fragments'],
  check({ workspace, files, report }) {
    for (const file of files) {
      for (const link of file.facts.links) {
        if (link.kind === 'include' || link.optional) continue;
        const resolution = workspace.resolve(link, file);
        if (resolution.status === 'missing-anchor')
          report(file.path, link, ...missingAnchor(workspace, file, link, resolution));
      }
    }
  },
});
