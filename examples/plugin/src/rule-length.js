import { defineFormatter } from 'kblint';

export default defineFormatter({
  name: 'rule-length',
  description: 'Thematic breaks have one length',
  languages: ['markdown'],
  options: { length: { type: 'integer', minimum: 3, default: 3, description: 'How many marks' } },
  create({ document, options, edit }) {
    return {
      thematicBreak(node) {
        const text = document.text[node.start].repeat(options.length);
        if (document.slice(node) !== text) edit({ start: node.start, end: node.end, text });
      },
    };
  },
});
