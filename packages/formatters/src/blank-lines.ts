import { type Document, defineFormatter, type Line, type Node, type NodeType } from '@kblint/core';
import { loosensQuotedList } from '@kblint/markdown';
import { contentOf, continuationPrefix, startsHostSyntax } from './line-starts.ts';

/** These may be about the block that they touch. */
const CLINGING = new Set<NodeType>([
  'html',
  'comment',
  'raw',
  'include',
  'mdxFlowExpression',
  'mdxJsxFlowElement',
  'property',
  'blockId',
]);

function clings(document: Document, block: Node, line: Line): boolean {
  const leaf = line.block ?? block;
  if (CLINGING.has(leaf.type) || CLINGING.has(block.type) || document.opaque.overlaps(line)) return true;
  return leaf.type === 'paragraph' && startsHostSyntax(contentOf(document, leaf, line));
}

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
        // A nested quote that is empty would take the new line for its own.
        if (type === 'blockquote' && (!last.block || loosensQuotedList(above, below))) continue;
        if (clings(document, above, last) || clings(document, below, first)) continue;
        edit({ start: first.start, end: first.start, text: `${continuationPrefix(document, below).trimEnd()}\n` });
      }
    };
    return { root: separate, blockquote: separate };
  },
});
