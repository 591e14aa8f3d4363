import { defineRule, flag, isFrontmatter, type Line, type NodeOf, plural } from '@kblint/core';
import { addBlankLines, isSeparator, neighbourLine, type Side } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

const linesOption = (side: string) =>
  ({
    type: ['integer', 'array'],
    minimum: -1,
    items: { type: 'integer', minimum: -1 },
    default: 1,
    description: `Blank lines ${side}, or a list with one number for each level; -1 for any`,
  }) as const;

export default defineRule({
  name: 'blanks-around-headings',
  ...markdownlint('MD022', 'headings', 'blank_lines'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'Headings have blank lines around them',
  options: {
    lines_above: linesOption('above'),
    lines_below: linesOption('below'),
    include_front_matter: flag(false, 'Ask for the blank lines after front matter too'),
  },
  create({ document, options, report }) {
    const isBlank = (line?: Line) => isSeparator(line) && !(options.include_front_matter && isFrontmatter(line?.block));
    function check(node: NodeOf<'heading'>, side: Side, setting: number | readonly number[]) {
      const expected = typeof setting === 'number' ? setting : (setting[node.depth - 1] ?? 1);
      let found = 0;
      while (found < expected && isBlank(neighbourLine(document, node, side, found + 1))) found++;
      if (found >= expected) return;
      report(
        node,
        `Heading has ${plural(found, 'blank line')} ${side} it; expected ${expected}`,
        addBlankLines(document, node, side, expected - found),
      );
    }
    return {
      heading(node) {
        check(node, 'above', options.lines_above);
        check(node, 'below', options.lines_below);
      },
    };
  },
});
