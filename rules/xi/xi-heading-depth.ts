import { defineRule } from '@kblint/core';
import { depthOf, isHeadingShaped, linesOf, MAX_DEPTH } from '@kblint/xi';

export default defineRule({
  name: 'xi-heading-depth',
  languages: ['xi'],
  kind: 'document',
  description: 'Headings are no deeper than level 6',
  create: ({ document, report }) => ({
    document() {
      for (const line of linesOf(document)) {
        if (line.code || !isHeadingShaped(line) || depthOf(line) <= MAX_DEPTH) continue;
        const message = `Heading is indented to level ${depthOf(line)}, which makes it plain text; expected ${MAX_DEPTH} at most`;
        report({ start: line.start + line.indent.length, end: line.end }, message);
      }
    },
  }),
});
