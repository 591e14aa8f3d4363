import { defineRule, type NodeOf, quote, remember, words } from '@kblint/core';
import { linkLabel } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

const ASCII = /^[ -~]*$/;
const plainWords = (text: string) =>
  text
    .replace(ASCII.test(text) ? /[^A-Za-z\d]+/g : /[^\p{L}\p{N}]+/gu, ' ')
    .trim()
    .toLowerCase();

/** Room for markup and punctuation around a text. */
const MARGIN = 12;

const known = new WeakMap<readonly string[], { prohibited: Set<string>; longest: number }>();

/** The same list serves every file. */
const prepared = (texts: readonly string[]) =>
  remember(known, texts, () => ({
    prohibited: new Set(texts.map(plainWords)),
    longest: Math.max(0, ...texts.map(({ length }) => length)) + MARGIN,
  }));

export default defineRule({
  name: 'descriptive-link-text',
  ...markdownlint('MD059', 'accessibility', 'links'),
  kind: 'token',
  description: 'Link text says where the link leads',
  options: { prohibited_texts: words(['click here', 'here', 'link', 'more'], 'Texts that say nothing') },
  create({ document, options, report }) {
    const { prohibited, longest } = prepared(options.prohibited_texts);
    function link(node: NodeOf<'link' | 'linkReference'>) {
      const label = linkLabel(document, node);
      if (!label || label.end - label.start > longest || !prohibited.has(plainWords(document.slice(label)))) return;
      if (node.children.some(({ type }) => type === 'inlineCode' || type === 'html')) return;
      report(label, `Link text is ${quote(document.slice(label))}; expected words that describe the target`);
    }
    return { link, linkReference: link };
  },
});
