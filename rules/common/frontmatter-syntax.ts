import { defineRule, frontmatterNode, parsedFrontmatter } from '@kblint/core';

/** A value that a template tool fills in before anything reads it. */
const PLACEHOLDER = /(?:^|[:=-])\s*(?:\{[{%]|<%)/m;

export default defineRule({
  name: 'frontmatter-syntax',
  kind: 'document',
  description: 'Front matter is valid YAML, TOML or JSON',
  create: ({ document, report }) => ({
    document() {
      const node = frontmatterNode(document);
      const { error } = document.view(parsedFrontmatter);
      if (!node || !error || PLACEHOLDER.test(node.value)) return;
      report(
        document.line(error.line) ?? node,
        `The front matter is not valid ${node.type.toUpperCase()}: ${error.message}`,
      );
    },
  }),
});
