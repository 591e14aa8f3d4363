import { defineRule } from '@kblint/core';
import { missingAnchor, missingFile } from './link-reports.ts';

export default defineRule({
  name: 'unresolved-include',
  kind: 'workspace',
  description: 'Includes name a file, and a part of it, that exists',
  check({ workspace, files, report }) {
    for (const file of files) {
      for (const link of file.facts.links) {
        if (link.kind !== 'include' || link.optional) continue;
        const resolution = workspace.resolve(link, file);
        if (resolution.status === 'missing-file')
          report(file.path, link, ...missingFile(workspace, file, link, resolution));
        if (resolution.status === 'missing-anchor')
          report(file.path, link, ...missingAnchor(workspace, file, link, resolution));
      }
    }
  },
});
