import { defineRule, quote, WordIndex } from '@kblint/core';
import { isEscaped, span } from '@kblint/markdown';

const REFERENCE = /\[\^([\p{L}\p{N}][\p{L}\p{N}_.-]*)\](?![*+?{[(]\S|[*+?{])/gu;
const CHARACTER_RANGE = /^(?:.*(?:a-z|A-Z|0-9|a-f|A-F).*|.-.)$/;

/** `[^abc]` may be a regular expression. A footnote follows a word, has a number, or has others beside it. */
function isFootnote(label: string, before: string, hasOthers: boolean): boolean {
  if (CHARACTER_RANGE.test(label) || /[/(|^=\\]/.test(before)) return false;
  return hasOthers || /\S/.test(before) || /^\d+$/.test(label);
}

export default defineRule({
  name: 'undefined-footnote',
  kind: 'token',
  languages: ['markdown'],
  description: 'Footnote references have a definition',
  supersedes: ['reference-links-images'],
  create({ document, report }) {
    const { text } = document;
    // An included file may hold the definitions.
    if (!text.includes('[^') || document.links.some(({ kind, data }) => kind === 'include' && data !== 'code'))
      return {};
    const labels = document.nodes('footnoteDefinition').map(({ label }) => label);
    const defined = new WordIndex(labels);
    return {
      text(node) {
        if (!node.value.includes('[^')) return;
        for (const { 0: written, 1: label = '', index } of document.slice(node).matchAll(REFERENCE)) {
          const start = node.start + index;
          if (isEscaped(text, start) || !isFootnote(label, text[start - 1] ?? ' ', labels.length > 0)) continue;
          const likely = defined.nearest(label);
          const remedy = likely
            ? `did you mean ${quote(`[^${likely}]`)}?`
            : `expected a line ${quote(`${written}: …`)}`;
          report(span(start, start + written.length), `Footnote ${quote(written)} has no definition; ${remedy}`);
        }
      },
    };
  },
});
