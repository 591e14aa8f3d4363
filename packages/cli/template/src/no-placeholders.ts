import { defineRule } from 'kblint';

export default defineRule({
  name: 'no-placeholders',
  kind: 'token',
  description: 'No placeholder is left in the text',
  options: {
    words: { type: 'array', items: { type: 'string' }, default: ['TODO', 'TBD'], description: 'The placeholders' },
  },
  create({ document, options, report }) {
    return {
      text(node) {
        for (const { 0: word, index } of document.slice(node).matchAll(/\w+/g)) {
          if (!options.words.includes(word)) continue;
          const start = node.start + index;
          report({ start, end: start + word.length }, `Found the placeholder "${word}"; expected finished text`);
        }
      },
    };
  },
});
