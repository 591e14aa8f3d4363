import { defineRule } from '@kblint/core';
import { missingFile } from '../workspace/link-reports.ts';

export default defineRule({
  name: 'missing-image',
  codes: { asciidoc: 'IMG001' },
  languages: ['asciidoc'],
  kind: 'workspace',
  description: 'Local images exist',
  supersedes: ['broken-link'],
  check({ workspace, files, report }) {
    for (const file of files) {
      for (const link of file.facts.links.filter(({ kind }) => kind === 'image')) {
        const resolution = workspace.resolve(link, file);
        if (resolution.status === 'missing-file')
          report(file.path, link, ...missingFile(workspace, file, link, resolution));
      }
    }
  },
});
