import { choice, defineRule } from '@kblint/core';
import { type HeadingStyle, headingParts, restyleHeading } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'heading-style',
  ...markdownlint('MD003', 'headings'),
  kind: 'token',
  fix: 'safe',
  description: 'Headings are written in one style',
  options: {
    style: choice(
      ['consistent', 'atx', 'atx_closed', 'setext', 'setext_with_atx', 'setext_with_atx_closed'],
      '`consistent` follows the first heading; `setext_with_…` underlines levels 1 and 2 only',
    ),
  },
  create({ document, options, report }) {
    let styles = options.style === 'consistent' ? undefined : options.style.split('_with_');
    return {
      heading(node) {
        const found = headingParts(document, node).style;
        styles ??= [found];
        const expected = styles.at(node.depth <= 2 ? 0 : -1) as HeadingStyle;
        if (found === expected) return;
        report(node, `Heading is in ${found} style; expected ${expected}`, {
          fix: restyleHeading(document, node, node.depth, expected),
        });
      },
    };
  },
});
