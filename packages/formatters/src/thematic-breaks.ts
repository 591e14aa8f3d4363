import { choice, closest, defineFormatter } from '@kblint/core';
import { followsText } from './line-starts.ts';
import { isAlternate, PRETTIER_OPTION } from './prettier.ts';

export default defineFormatter({
  name: 'thematic-breaks',
  description: 'Writes every thematic break in one way',
  languages: ['markdown'],
  covers: ['hr-style'],
  options: {
    style: choice(['---', '***', '___'], 'The break as it is to be written'),
    prettier: PRETTIER_OPTION,
  },
  create: ({ document, options, edit }) => ({
    thematicBreak(node) {
      const { start, end, parent } = node;
      const written = document.slice(node).trimEnd();
      const list = closest(node, 'list');
      const isFirst = document.root.children[0] === node;
      const prettiers = isFirst || (list && !isAlternate(list)) ? '***' : '---';
      const text = options.prettier ? prettiers : options.style;
      if (written === text || (text === '---' && written === prettiers)) return;
      // It could merge with a bullet, open front matter, or underline the text above.
      if (parent?.type === 'listItem' && parent.line === node.line) return;
      if (text === '---' && (isFirst || followsText(document, node))) return;
      edit({ start, end, text });
    },
  }),
});
