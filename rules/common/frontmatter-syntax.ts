import { defineRule, frontmatterNode, parsedFrontmatter } from '@kblint/core';

/** A value that a template tool fills in before anything reads it. */
const PLACEHOLDER = /(?:^|[:=-])\s*(?:\{[{%]|<%|\*content$)/m;

/** A first line of dashes with a key right below it. Pandoc and Jekyll also end front matter with dots. */
const isLeftOpen = (text: string) => /^---[ \t]*\n[a-z][\w-]*:\s/.test(text) && !/^(?:---|\.\.\.)/m.test(text.slice(3));

export default defineRule({
  name: 'frontmatter-syntax',
  kind: 'document',
  description: 'Front matter is valid YAML, TOML or JSON',
  create: ({ document, report }) => ({
    document() {
      const node = frontmatterNode(document);
      if (!node && isLeftOpen(document.text))
        report({ start: 0, end: 3 }, 'The front matter is never closed; expected a line of "---" below it');
      const { error } = document.view(parsedFrontmatter);
      if (!node || !error || PLACEHOLDER.test(node.value)) return;
      report(
        document.line(error.line) ?? node,
        `The front matter is not valid ${node.type.toUpperCase()}: ${error.message}`,
      );
    },
  }),
});
