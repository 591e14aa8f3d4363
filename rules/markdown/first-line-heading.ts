import { count, defineRule, FRONT_MATTER_TITLE, flag, hasFrontMatterTitle, type Node } from '@kblint/core';
import { span } from '@kblint/markdown';
import { isInvisible } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

function headingLevel(block: Node): number | undefined {
  if (block.type === 'heading') return block.depth;
  const level = block.type === 'html' ? /^\s*<h([1-6])[\s>]/i.exec(block.value)?.[1] : undefined;
  return level ? Number(level) : undefined;
}

export default defineRule({
  name: 'first-line-heading',
  ...markdownlint('MD041', 'headings'),
  aliases: ['first-line-h1'],
  kind: 'document',
  description: 'A document opens with its title',
  options: {
    level: count(1, "The title's level", 1),
    allow_preamble: flag(false, 'Allow other content before the first heading'),
    front_matter_title: FRONT_MATTER_TITLE,
  },
  create: ({ document, options, report }) => ({
    document() {
      if (hasFrontMatterTitle(document, options.front_matter_title)) return;
      const first = document.root.children.find((block) =>
        options.allow_preamble ? headingLevel(block) : !isInvisible(block),
      );
      const level = first && headingLevel(first);
      if (!first || level === options.level) return;
      const found = level ? `The first heading has level ${level}` : 'The document opens without a heading';
      report(
        span(first.start, document.lineAt(first.start).end),
        `${found}; expected a level ${options.level} heading`,
      );
    },
  }),
});
