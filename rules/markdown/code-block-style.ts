import { choice, defineRule } from '@kblint/core';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'code-block-style',
  ...markdownlint('MD046', 'code'),
  kind: 'token',
  description: 'Code blocks are all fenced, or all indented',
  options: { style: choice(['consistent', 'fenced', 'indented'], '`consistent` follows the first block') },
  create({ options, report }) {
    let expected = options.style;
    return {
      code(node) {
        const found = node.fenced ? 'fenced' : 'indented';
        if (expected === 'consistent') expected = found;
        if (found !== expected) report(node, `Code block is ${found}; expected ${expected}`);
      },
    };
  },
});
