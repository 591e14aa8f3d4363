import { choice, defineRule } from '@kblint/core';
import { fenceParts, restyleFence } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'code-fence-style',
  ...markdownlint('MD048', 'code'),
  kind: 'token',
  fix: 'safe',
  description: 'Code is fenced with one kind of mark',
  options: { style: choice(['consistent', 'backtick', 'tilde'], '`consistent` follows the first fence') },
  create({ document, options, report }) {
    let expected = options.style;
    return {
      code(node) {
        if (!node.fenced) return;
        const found = document.text[node.start] === '~' ? 'tilde' : 'backtick';
        if (expected === 'consistent') expected = found;
        if (found === expected) return;
        const fix = restyleFence(document, node, expected === 'tilde' ? '~' : '`');
        report(fenceParts(document, node).opening, `Fence is made of ${found}s; expected ${expected}s`, { fix });
      },
    };
  },
});
