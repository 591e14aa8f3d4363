import {
  type Document,
  defineRule,
  FRONT_MATTER_TITLE,
  flag,
  hasFrontMatterTitle,
  type LevelStep,
  levelSteps,
  type NodeOf,
} from '@kblint/core';

/** Only a heading in HTML can make a skip where the others show none. */
const mayHaveHtmlHeadings = (document: Document) =>
  document.nodes('html').some(({ value }) => /<h[1-6]/i.test(value)) ||
  document.nodes('mdxJsxFlowElement').length + document.nodes('mdxJsxTextElement').length > 0;

function skipsIn(steps: readonly LevelStep[], top: number): { heading: NodeOf<'heading'>; previous: number }[] {
  const skips = [];
  let previous = top;
  for (const { heading, depth = Infinity } of steps) {
    if (heading && depth > previous + 1) skips.push({ heading, previous });
    previous = depth;
  }
  return skips;
}

export default defineRule({
  name: 'heading-increment',
  codes: { markdown: 'MD001', asciidoc: 'HEAD001' },
  tags: ['headings'],
  kind: 'token',
  description: 'Heading levels go down one step at a time',
  options: {
    front_matter_title: FRONT_MATTER_TITLE,
    sections_only: flag(false, 'Pass over headings in quotes, lists and footnotes'),
    lenient: flag(false, 'Count HTML headings, let partials supply levels, and pass over headings in components'),
  },
  create: ({ document, options, report }) => ({
    document() {
      const top = hasFrontMatterTitle(document, options.front_matter_title) ? 1 : Infinity;
      const findSkips = (inContext: boolean) => skipsIn(levelSteps(document, options.sections_only, inContext), top);
      let skips = findSkips(false);
      if (options.lenient && (skips.length > 0 || mayHaveHtmlHeadings(document))) skips = findSkips(true);
      for (const { heading, previous } of skips) {
        report(heading, `Heading jumps from level ${previous} to ${heading.depth}; expected ${previous + 1}`);
      }
    },
  }),
});
