import { count, defineRule, flag, type Node } from '@kblint/core';
import { afterQuoteMarkers, dialectOf, itemsOf, quoteDepth, span } from '@kblint/markdown';
import { listFixes } from './shared/list-fixes.ts';
import { markdownlint } from './shared/metadata.ts';

const FOOTNOTE_INDENT = 4;

export default defineRule({
  name: 'ul-indent',
  ...markdownlint('MD007', 'bullet', 'ul', 'indentation'),
  kind: 'token',
  fix: 'safe',
  description: 'Nested bullet lists are indented by a fixed step',
  options: {
    indent: count(2, 'Spaces for each level', 1),
    start_indented: flag(false, 'Indent the first level too'),
    start_indent: {
      type: 'integer',
      minimum: 0,
      description: 'Spaces for the first level, with `start_indented`; by default `indent`',
    },
  },
  create({ document, options, report }) {
    const step = Math.max(options.indent, dialectOf(document.file).listIndent ?? 0);
    const firstIndent = options.start_indented ? (options.start_indent ?? options.indent) : 0;
    const columns = new Map<Node, number>();
    const fixOf = listFixes(document, (item, minimum) => ({
      column: columns.has(item) ? Math.max(minimum, columns.get(item) ?? 0) : undefined,
    }));

    /** `undefined` under a numbered list, whose marker sets the indentation, and in a host's own container. */
    function indentOf(list: Node): number | undefined {
      let indent = firstIndent;
      for (let ancestor = list.parent; ancestor && ancestor.type !== 'blockquote'; ancestor = ancestor.parent) {
        if (ancestor.type === 'list' && !ancestor.ordered) indent += step;
        else if (ancestor.type === 'footnoteDefinition') indent += FOOTNOTE_INDENT;
        else if (ancestor.type !== 'listItem' && ancestor.type !== 'root') return undefined;
      }
      return indent;
    }

    return {
      list(list) {
        const expected = list.ordered ? undefined : indentOf(list);
        if (expected === undefined) return;
        const depth = quoteDepth(list);
        for (const item of itemsOf(list)) {
          const line = document.lineAt(item.start);
          const margin = Math.max(line.start, afterQuoteMarkers(line, depth));
          const found = item.start - margin;
          columns.set(item, margin - line.start + expected);
          if (found === expected) continue;
          const fix = /^ *$/.test(document.text.slice(margin, item.start)) ? fixOf(list) : undefined;
          report(span(margin, item.start + 1), `Bullet is indented by ${found}; expected ${expected}`, { fix });
        }
      },
    };
  },
});
