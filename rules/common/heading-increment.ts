import { defineRule, FRONT_MATTER_TITLE, hasFrontMatterTitle, opensSection } from '@kblint/core';

export default defineRule({
  name: 'heading-increment',
  codes: { markdown: 'MD001', asciidoc: 'HEAD001' },
  tags: ['headings'],
  kind: 'token',
  description: 'Heading levels go down one step at a time',
  options: {
    front_matter_title: FRONT_MATTER_TITLE,
    sections_only: {
      type: 'boolean',
      default: false,
      description: 'Pass over headings in quotes, lists and footnotes',
    },
  },
  create({ document, options, report }) {
    let previous = hasFrontMatterTitle(document, options.front_matter_title) ? 1 : Infinity;
    return {
      heading(node) {
        if (node.discrete || (options.sections_only && !opensSection(node))) return;
        if (node.depth > previous + 1 && !node.rebased) {
          report(node, `Heading jumps from level ${previous} to ${node.depth}; expected ${previous + 1}`);
        }
        previous = node.depth;
      },
      // The included text may supply the levels in between.
      include() {
        previous = Infinity;
      },
    };
  },
});
