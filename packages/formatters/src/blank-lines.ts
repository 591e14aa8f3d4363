import { CONTAINER_TYPES, type Document, defineFormatter, type Line, type Node, type NodeType } from '@kblint/core';
import { contentOf, continuationPrefix, startsHostSyntax } from './line-starts.ts';

/** These may be about the block that they touch. */
const CLINGING = new Set<NodeType>(['html', 'comment', 'raw', 'include', 'mdxFlowExpression', 'property', 'blockId']);

function clings(document: Document, block: Node, line: Line): boolean {
  const leaf = line.block ?? block;
  if (CLINGING.has(leaf.type) || document.opaque.overlaps(line)) return true;
  return leaf.type === 'paragraph' && startsHostSyntax(contentOf(document, leaf, line));
}

/** In a quote, an empty quote would take a new blank line for its own, and some renderers would loosen a list. */
const isSafeInQuote = (above: Node, last: Line, below: Node) =>
  last.block !== undefined && !(CONTAINER_TYPES.has(above.type) && CONTAINER_TYPES.has(below.type));

export default defineFormatter({
  name: 'blank-lines',
  description: 'Puts one blank line between blocks',
  languages: ['markdown'],
  covers: ['blanks-around-headings', 'blanks-around-fences', 'blanks-around-lists', 'blanks-around-tables'],
  create({ document, edit }) {
    const separate = ({ type, children }: Node) => {
      for (let index = 1; index < children.length; index++) {
        const [above, below] = [children[index - 1] as Node, children[index] as Node];
        const [last, first] = [document.line(above.endLine) as Line, document.lineAt(below.start)];
        const blanks = first.number - last.number - 1;
        // Some renderers take a quoted list for loose if two blank lines follow it.
        if (blanks > 1 && type === 'blockquote' && above.type !== 'list') {
          edit({ start: (document.line(last.number + 2) as Line).start, end: first.start, text: '' });
        }
        if (blanks !== 0 || (above.type === 'definition' && below.type === 'definition')) continue;
        if (type === 'blockquote' && !isSafeInQuote(above, last, below)) continue;
        if (clings(document, above, last) || clings(document, below, first)) continue;
        edit({ start: first.start, end: first.start, text: `${continuationPrefix(document, below).trimEnd()}\n` });
      }
    };
    return { root: separate, blockquote: separate };
  },
});
