import { type Document, defineRule, type Node, replacing } from '@kblint/core';
import { columnOf, contentOffset, skipSpaceBack, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

/** How many of the spaces before a heading its container does not account for. */
function surplusIndent(document: Document, { start, parent }: Node): number {
  const spaces = start - skipSpaceBack(document.text, start);
  if (parent?.type === 'root') return spaces;
  if (parent?.type === 'blockquote') return spaces - 1;
  if (parent?.type !== 'listItem') return 0;
  return Math.min(
    spaces,
    columnOf(document, start) - columnOf(document, parent.start) - contentOffset(document, parent),
  );
}

export default defineRule({
  name: 'heading-start-left',
  ...markdownlint('MD023', 'headings', 'spaces'),
  kind: 'token',
  fix: 'safe',
  description: 'Headings are not indented',
  create: ({ document, report }) => ({
    heading(node) {
      const surplus = surplusIndent(document, node);
      if (surplus <= 0) return;
      const range = span(node.start - surplus, node.start);
      report(range, `Heading is indented by ${surplus}; expected 0`, { fix: replacing(range, '') });
    },
  }),
});
