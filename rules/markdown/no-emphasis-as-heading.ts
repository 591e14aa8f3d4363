import { defineRule, type Node, type NodeOf, quote } from '@kblint/core';
import { isSpace } from '@kblint/markdown';
import { FULL_STOPS } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

/** Up to 0.40, markdownlint takes the `:30` of `10:30` for a directive, and the line for more than plain text. */
const DIRECTIVE = /(?<!:):[^\s\p{P}\p{S}](?:[^\s\p{P}\p{S}]|[-_])*(?<![-_])(?![-_:])[\s\p{P}\p{S}]/u;

export default defineRule({
  name: 'no-emphasis-as-heading',
  ...markdownlint('MD036', 'headings', 'emphasis'),
  kind: 'token',
  description: 'An emphasised line does not stand in for a heading',
  options: {
    punctuation: {
      type: 'string',
      default: `${FULL_STOPS}?？`,
      description: 'A line that ends with one of these is a sentence',
    },
  },
  create({ document, options, report }) {
    const isFiller = (node: Node) => node.type === 'html' || (node.type === 'text' && /^[ \t]*$/.test(node.value));
    const seen = new Set<Node>();
    function check(node: NodeOf<'emphasis' | 'strong'>) {
      const { parent, children } = node;
      if (parent?.type !== 'paragraph' || parent.parent?.type !== 'root' || seen.has(parent)) return;
      seen.add(parent);
      if (!parent.children.every((child) => child === node || isFiller(child))) return;
      // markdownlint counts a space at the line's end as more content.
      if (isSpace(document.lineAt(parent.end).text.at(-1))) return;
      const content = children.length === 1 && children[0]?.type === 'text' ? children[0] : undefined;
      if (!content || content.value !== document.slice(content) || /[\n[]/.test(content.value)) return;
      if (options.punctuation.includes(content.value.at(-1) as string) || DIRECTIVE.test(document.slice(node))) return;
      report(node, `Emphasised line ${quote(content.value)} stands alone; expected a heading`);
    }
    return { emphasis: check, strong: check };
  },
});
