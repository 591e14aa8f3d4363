import { closest, defineFormatter } from '@kblint/core';
import { CJK } from './cjk.ts';

const LATIN = '\\p{sc=Latin}\\d';
const FULL_WIDTH = '\\uff00-\\uffef';

export default defineFormatter({
  name: 'cjk-spacing',
  description: 'Puts a space between Chinese or Japanese text and Latin letters or digits',
  languages: ['markdown'],
  changes: 'spacing',
  create({ document, edit }) {
    if (!new RegExp(`[${CJK}]`, 'u').test(document.text)) return {};
    const latin = `(?![${FULL_WIDTH}])[${LATIN}]`;
    const beforeBorder = new RegExp(`[${CJK}](?=${latin})|${latin}(?=[${CJK}])`, 'gu');
    return {
      text(node) {
        // A heading's text is its anchor, and a link's may be its address, its label or a copied title.
        if (closest(node, 'heading', 'link', 'linkReference', 'property')) return;
        for (const match of document.slice(node).matchAll(beforeBorder)) {
          const start = node.start + match.index + match[0].length;
          edit({ start, end: start, text: ' ' });
        }
      },
    };
  },
});
