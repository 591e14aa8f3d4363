import { count, defineRule, FRONT_MATTER_TITLE, hasFrontMatterTitle } from '@kblint/core';
import { isInvisible, isTabHeading } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'single-title',
  ...markdownlint('MD025', 'headings'),
  aliases: ['single-h1'],
  kind: 'document',
  description: 'A document that opens with a title has no second one',
  options: { level: count(1, "The title's level", 1), front_matter_title: FRONT_MATTER_TITLE },
  create: ({ document, options: { level, front_matter_title }, report }) => ({
    document() {
      const titles = document.nodes('heading').filter((heading) => heading.depth === level && !isTabHeading(heading));
      const inFrontMatter = hasFrontMatterTitle(document, front_matter_title);
      const first = inFrontMatter ? undefined : titles.shift();
      if (!inFrontMatter && document.root.children.find((block) => !isInvisible(block)) !== first) return;
      const place = first ? `on line ${first.line}` : 'in the front matter';
      for (const title of titles)
        report(title, `Another level ${level} heading after the title ${place}; expected level ${level + 1}`);
    },
  }),
});
