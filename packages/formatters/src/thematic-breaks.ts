import { defineFormatter } from '@kblint/core';
import { followsText } from './line-starts.ts';

export default defineFormatter({
  name: 'thematic-breaks',
  description: 'Writes every thematic break in one way',
  languages: ['markdown'],
  covers: ['hr-style'],
  options: { style: { enum: ['---', '***', '___'], default: '---', description: 'The break as it is to be written' } },
  create: ({ document, options, edit }) => ({
    thematicBreak(node) {
      const { start, end, parent } = node;
      if (document.slice(node).trimEnd() === options.style) return;
      // It could merge with a bullet, open front matter, or underline the text above.
      if (parent?.type === 'listItem' && parent.line === node.line) return;
      if (options.style === '---' && (document.root.children[0] === node || followsText(document, node))) return;
      edit({ start, end, text: options.style });
    },
  }),
});
