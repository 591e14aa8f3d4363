import { defineRule, definitionsOf, type Node } from '@kblint/core';
import { lenient, markdownlint } from './shared/metadata.ts';

/** Tables of contents list pages that are not written yet in this way. */
const isWholeItem = ({ parent }: Node) => parent?.children.length === 1 && parent.parent?.type === 'listItem';

export default defineRule({
  name: 'no-empty-links',
  ...markdownlint('MD042', 'links'),
  kind: 'token',
  description: 'Links lead somewhere',
  options: {
    lenient: lenient(
      'Allow `#`, which is the top of the page, a link with a title or an image, and one that is a whole list item',
    ),
  },
  create({ document, options, report }) {
    const complain = (node: Node, url: string) =>
      report(node, `Link leads to ${url ? `"${url}"` : 'nothing'}; expected a destination`);
    return {
      link(node) {
        const url = node.url.trim();
        if (url !== '' && url !== '#') return;
        if (options.lenient && (url === '#' || node.title || isWholeItem(node) || node.children[0]?.type === 'image'))
          return;
        complain(node, url);
      },
      linkReference(node) {
        if (!options.lenient && document.view(definitionsOf).get(node.identifier)?.url === '#') complain(node, '#');
      },
    };
  },
});
