import { closest, defineRule, words } from '@kblint/core';
import { markdownlint } from './shared/metadata.ts';
import { openingTags } from './shared/visible-tags.ts';

export default defineRule({
  name: 'no-inline-html',
  ...markdownlint('MD033', 'html'),
  kind: 'document',
  description: 'Documents hold no raw HTML',
  options: {
    allowed_elements: words([], 'Elements that may be used'),
    table_allowed_elements: {
      type: 'array',
      items: { type: 'string' },
      description: 'Elements that may be used in tables; by default `allowed_elements`',
    },
  },
  create: ({ document, options, report }) => ({
    document() {
      for (const tag of document.view(openingTags)) {
        const allowed = (closest(tag.node, 'table') && options.table_allowed_elements) || options.allowed_elements;
        const name = tag.name.toLowerCase();
        if (!allowed.some((each) => each.toLowerCase() === name))
          report(tag, `Raw HTML element <${tag.name}>; expected Markdown`);
      }
    },
  }),
});
