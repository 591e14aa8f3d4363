import { defineRule, quote } from '@kblint/core';
import { quotePath, retarget } from './link-reports.ts';

const SHOWN = 3;

export default defineRule({
  name: 'ambiguous-link',
  kind: 'workspace',
  description: 'A link by name fits one file only',
  check({ workspace, files, report }) {
    for (const file of files) {
      for (const link of file.facts.links) {
        if (link.optional) continue;
        const resolution = workspace.resolve(link, file);
        if (resolution.status !== 'ambiguous') continue;
        const { candidates, path } = resolution;
        const names = candidates.slice(0, SHOWN).map((each) => quotePath(file, each));
        if (candidates.length > SHOWN) names.push('…');
        const suggestion = retarget(workspace, file, link, path);
        const spelling = suggestion?.edits[0]?.text;
        const remedy = spelling ? `did you mean ${quote(spelling)}?` : 'expected a path that fits one';
        const message = `${quote(link.path)} fits ${candidates.length} files (${names.join(', ')}); ${remedy}`;
        report(file.path, link, message, suggestion);
      }
    }
  },
});
