import {
  type Document,
  defineRule,
  flag,
  isVerbatim,
  type Line,
  lastAtOrBefore,
  type Node,
  replacing,
} from '@kblint/core';
import { afterQuoteMarkers, contentOffset, itemsOf, quoteDepth, skipSpace, span } from '@kblint/markdown';
import { listFixes } from './shared/list-fixes.ts';
import { markdownlint } from './shared/metadata.ts';

function childOn<Child extends Node>(children: readonly Child[], line: Line): Child | undefined {
  const child = children[lastAtOrBefore(children, line.end, ({ start }) => start)];
  return child && child.end >= line.start ? child : undefined;
}

/** How far a block's first line is indented within the quote. */
const indentOf = (document: Document, block: Node, depth: number) =>
  block.start - afterQuoteMarkers(document.lineAt(block.start), depth);

export default defineRule({
  name: 'no-multiple-space-blockquote',
  ...markdownlint('MD027', 'blockquote', 'whitespace', 'indentation'),
  kind: 'token',
  fix: 'safe',
  description: 'Only one space follows a quote marker',
  options: { list_items: flag(true, 'Check lists in quotes, and quotes in lists') },
  create({ document, options, report }) {
    const shifts = new Map<Node, number>();
    const fixOf = listFixes(document, (item) => ({ shift: shifts.get(item) }));
    return {
      blockquote(quote) {
        if (!options.list_items && quote.parent?.type === 'listItem') return;
        const depth = quoteDepth(quote) + 1;
        for (const line of document.linesBetween(quote.line, quote.endLine)) {
          const start = afterQuoteMarkers(line, depth);
          const found = start < 0 ? 0 : skipSpace(document.text, start) - start;
          if (found === 0) continue;
          const block = childOn(quote.children, line);
          const message = `${found + 1} spaces follow the quote marker; expected 1`;
          const range = span(start, start + found);
          if (block?.type === 'list') {
            const item = childOn(itemsOf(block), line);
            if (!item || !options.list_items || range.end === line.end) continue;
            if (item.start === range.end) {
              shifts.set(item, -found);
              report(range, message, { fix: fixOf(block) });
            } else if (found < indentOf(document, item, depth) + contentOffset(document, item))
              report(range, message, { fix: replacing(range, '') });
          } else if (!block || !isVerbatim(block)) {
            if (block?.type !== 'footnoteDefinition') report(range, message, { fix: replacing(range, '') });
          } else if (block.type === 'code' ? block.fenced : block.type === 'math') {
            // Only the fence's own indentation is surplus; the rest is content.
            const surplus = Math.min(found, indentOf(document, block, depth));
            if (surplus > 0) report(range, message, { fix: { start, end: start + surplus, text: '' } });
          }
        }
      },
    };
  },
});
