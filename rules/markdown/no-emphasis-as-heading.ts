import { defineRule, quote } from '@kblint/core';
import { FULL_STOPS } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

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
  create: ({ document, options, report }) => ({
    paragraph({ children, parent }) {
      if (parent?.type !== 'root' || (children[0]?.type === 'text' && children[0].value.trim() !== '')) return;
      const [only, another] = children.filter(
        (child) => child.type !== 'html' && !(child.type === 'text' && /^[ \t]*$/.test(child.value)),
      );
      if (another || (only?.type !== 'emphasis' && only?.type !== 'strong')) return;
      const [content, more] = only.children;
      if (more || content?.type !== 'text' || content.value !== document.slice(content) || content.value.includes('\n'))
        return;
      if (options.punctuation.includes(content.value.at(-1) as string)) return;
      report(only, `Emphasised line ${quote(content.value)} stands alone; expected a heading`);
    },
  }),
});
