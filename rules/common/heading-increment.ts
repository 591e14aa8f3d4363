import { defineRule, FRONT_MATTER_TITLE, hasFrontMatterTitle, levelSteps } from '@kblint/core';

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
    lenient: {
      type: 'boolean',
      default: false,
      description: 'Count HTML headings, let partials supply levels, and pass over headings in components',
    },
  },
  create: ({ document, options, report }) => ({
    document() {
      if (document.nodes('heading').every(({ depth }) => depth < 2)) return;
      let previous = hasFrontMatterTitle(document, options.front_matter_title) ? 1 : Infinity;
      for (const { heading, depth = Infinity } of levelSteps(document, options.sections_only, options.lenient)) {
        if (heading && depth > previous + 1) {
          report(heading, `Heading jumps from level ${previous} to ${depth}; expected ${previous + 1}`);
        }
        previous = depth;
      }
    },
  }),
});
