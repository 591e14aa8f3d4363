import { defineRule, flag, type Node, quote } from '@kblint/core';
import { headingSource } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-duplicate-heading',
  ...markdownlint('MD024', 'headings'),
  kind: 'token',
  description: 'No two headings have the same text',
  options: { siblings_only: flag(false, 'Compare only headings under the same parent') },
  create({ document, options, report }) {
    const seenByLevel: Map<string, Node>[] = [];
    return {
      heading(node) {
        const level = options.siblings_only ? node.depth : 0;
        seenByLevel.length = level + 1;
        const seen = seenByLevel[level] ?? new Map<string, Node>();
        seenByLevel[level] = seen;
        const text = headingSource(document, node);
        const first = seen.get(text);
        if (first) report(node, `Heading ${quote(text)} is on line ${first.line} too; expected a text of its own`);
        else seen.set(text, node);
      },
    };
  },
});
