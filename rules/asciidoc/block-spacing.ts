import { scanOf } from '@kblint/asciidoc';
import { defineRule } from '@kblint/core';
import { missingGapAbove, missingGapBelow } from './blank-lines.ts';

export default defineRule({
  name: 'block-spacing',
  codes: { asciidoc: 'BLOCK002' },
  languages: ['asciidoc'],
  kind: 'document',
  fix: 'safe',
  description: 'Delimited blocks have a blank line before and after',
  create: ({ document, report }) => ({
    document() {
      const { delimited } = scanOf(document);
      const reported = new Set<number>();
      for (const { kind, node, opening, closing } of delimited) {
        // Like a comment line, a comment block may stand in a header, which a blank line would end.
        if (kind === 'comment' || !closing) continue;
        const sides = [
          ['before', opening, missingGapAbove(document, node)],
          ['after', closing, missingGapBelow(document, node)],
        ] as const;
        for (const [side, delimiter, fix] of sides) {
          if (!fix || reported.has(fix.start)) continue;
          reported.add(fix.start);
          report(delimiter, `Found no blank line ${side} this ${kind} block; expected one`, { fix });
        }
      }
    },
  }),
});
