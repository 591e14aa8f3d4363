import { defineRule, type NodeOf, quote } from '@kblint/core';
import { linkLabel } from '@kblint/markdown';
import { markdownlint, words } from './shared/metadata.ts';

const ASCII = /^[ -~]*$/;
const plainWords = (text: string) =>
  text
    .replace(ASCII.test(text) ? /[^A-Za-z\d]+/g : /[^\p{L}\p{N}]+/gu, ' ')
    .trim()
    .toLowerCase();

/** Room for markup and punctuation around a text. */
const MARGIN = 12;

export default defineRule({
  name: 'descriptive-link-text',
  ...markdownlint('MD059', 'accessibility', 'links'),
  kind: 'token',
  description: 'Link text says where the link leads',
  options: { prohibited_texts: words(['click here', 'here', 'link', 'more'], 'Texts that say nothing') },
  create({ document, options, report }) {
    const prohibited = new Set(options.prohibited_texts.map(plainWords));
    const longest = Math.max(0, ...options.prohibited_texts.map(({ length }) => length)) + MARGIN;
    function link(node: NodeOf<'link' | 'linkReference'>) {
      const label = linkLabel(document, node);
      if (!label || label.end - label.start > longest || !prohibited.has(plainWords(document.slice(label)))) return;
      if (node.children.some(({ type }) => type === 'inlineCode' || type === 'html')) return;
      report(label, `Link text is ${quote(document.slice(label))}; expected words that describe the target`);
    }
    return { link, linkReference: link };
  },
});
