import { defineRule, quote } from '@kblint/core';
import { neighbourLine } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'hr-style',
  ...markdownlint('MD035', 'hr'),
  kind: 'token',
  fix: 'safe',
  description: 'Horizontal rules are written in one way',
  options: {
    style: {
      type: 'string',
      default: 'consistent',
      description: 'The rule as it is to be written, or `consistent` to follow the first',
    },
  },
  create({ document, options, report }) {
    let expected = options.style.trim();
    return {
      thematicBreak(node) {
        const found = document.slice(node);
        if (expected === 'consistent') expected = found;
        if (found === expected) return;
        // Right under text, dashes would make it a heading.
        const underlines =
          /^-+\s*$/.test(expected) && neighbourLine(document, node, 'above')?.block?.type === 'paragraph';
        const fix = underlines ? undefined : { start: node.start, end: node.end, text: expected };
        report(node, `Horizontal rule is ${quote(found)}; expected ${quote(expected)}`, { fix });
      },
    };
  },
});
