import { defineRule, type Range } from '@kblint/core';
import { attributeOf } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';
import { openingTags } from './shared/visible-tags.ts';

export default defineRule({
  name: 'no-alt-text',
  ...markdownlint('MD045', 'accessibility', 'images'),
  kind: 'token',
  description: 'Images have alternative text',
  create({ document, report }) {
    const complain = (range: Range) => report(range, 'Image has no alternative text; expected a description of it');
    const image = (node: Range) => {
      if (document.text.startsWith('![]', node.start)) complain(node);
    };
    return {
      image,
      imageReference: image,
      document() {
        for (const tag of document.view(openingTags)) {
          const isHidden = attributeOf(tag, 'aria-hidden')?.value.toLowerCase() === 'true';
          // `alt=""` marks a decoration; a bare `alt` is more likely unfinished.
          const hasAlt = attributeOf(tag, 'alt') && /\salt\s*=/i.test(document.slice(tag));
          if (tag.name.toLowerCase() === 'img' && !hasAlt && !isHidden) complain(tag);
        }
      },
    };
  },
});
