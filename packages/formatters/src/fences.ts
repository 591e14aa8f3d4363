import { choice, defineFormatter } from '@kblint/core';
import { restyleFence } from '@kblint/markdown';

export default defineFormatter({
  name: 'fences',
  description: 'Writes every code fence with one character',
  languages: ['markdown'],
  covers: ['code-fence-style'],
  options: { style: choice(['backtick', 'tilde'], 'The character') },
  create({ document, options, edit }) {
    const mark = options.style === 'tilde' ? '~' : '`';
    return {
      code(node) {
        const edits = node.fenced && document.text[node.start] !== mark && restyleFence(document, node, mark);
        if (edits) edit(edits);
      },
    };
  },
});
