import { scanOf } from '@kblint/asciidoc';
import { defineRule, flag, type Node, quote, remember } from '@kblint/core';

/** A list item or a delimiter, on a line of its own in a cell. */
const BLOCK_SYNTAX = /\n(\*+ |\.+ |-{4,}$|\.{4,}$|={4,}$)/m;

export default defineRule({
  name: 'table-format',
  codes: { asciidoc: 'TABLE001' },
  languages: ['asciidoc'],
  kind: 'token',
  description: 'Tables have full rows and a header, and block syntax only in AsciiDoc cells',
  supersedes: ['asciidoctor-warning'],
  options: { require_header: flag(true, 'Tables need a header row') },
  create: ({ document, options, report }) => ({
    table(table) {
      const { tables, metadata } = scanOf(document);
      const shape = tables.get(table);
      if (!shape) return;
      const cells = [...shape.cells];
      const declinesHeader = metadata.get(table)?.options.has('noheader') || cells[0]?.[1].style === 'h';
      if (options.require_header && !shape.hasHeader && !declinesHeader && !shape.isOpen && cells.length > 0) {
        report(document.lineAt(table.start), 'This table has no header row; expected one, or the option %noheader');
      }
      for (const [cell, { style }] of cells) {
        const syntax =
          style !== 'a' && style !== 'l' && !shape.holdsData && BLOCK_SYNTAX.exec(document.slice(cell))?.[1];
        if (syntax) report(cell, `This cell shows ${quote(syntax.trim())} as text; expected the style a, as in "a|"`);
      }
      if (shape.isOpen || shape.unfilled === 0) return;
      // The cells after a short row all move up, so the fault shows at the end. Look for the line that it started on.
      const lines = new Map<number, { first: Node; columns: number }>();
      for (const [cell, { span }] of cells)
        remember(lines, cell.line, () => ({ first: cell, columns: 0 })).columns += span;
      const odd = [...lines.values()].filter(({ columns }) => columns !== shape.columns);
      const [culprit] = 2 * odd.length <= lines.size ? odd : [];
      const start = (culprit?.first ?? table.children.at(-1) ?? table).start;
      const found = culprit?.columns ?? shape.columns - shape.unfilled;
      report(
        { start, end: table.end },
        `This row has ${found} of ${shape.columns} columns; expected each row to fill the table`,
      );
    },
  }),
});
