import { scanOf } from '@kblint/asciidoc';
import { defineRule, flag, quote } from '@kblint/core';

const SIZE = /^(?:[\d.]+ ?[a-z%]*|auto|.*\{.*|)$/;

export default defineRule({
  name: 'image-attributes',
  codes: { asciidoc: 'IMG001' },
  languages: ['asciidoc'],
  kind: 'token',
  description: 'Images have alt text and well-formed attributes, and block images have a title',
  options: { require_title: flag(true, 'Block images need a title') },
  create({ document, options, report }) {
    const { macros, metadata } = scanOf(document);
    const byStart = new Map(macros.map((macro) => [macro.start, macro]));
    return {
      image(node) {
        const { attributes, block } = byStart.get(node.start) ?? {};
        const above = metadata.get(node);
        const badSize = attributes?.positional.slice(1, 3).find((size) => !SIZE.test(size));
        if (attributes?.unclosedQuote)
          report(node, 'A quoted attribute of this image is never closed; expected a closing "');
        else if (badSize) {
          report(node, `Found ${quote(badSize)} where a size belongs; expected quotes around alt text with a comma`);
        }
        if (!(node.alt || above?.named.get('alt') || above?.style)) {
          report(node, 'This image has no alt text; expected a description in its brackets');
        }
        if (block && options.require_title && !node.title && !above?.hasTitle) {
          report(node, 'This block image has no title; expected a line such as ".Title" above it');
        }
      },
    };
  },
});
