import { defineRule, plural } from '@kblint/core';
import { span, tableRows } from '@kblint/markdown';
import { lenient, markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'table-column-count',
  ...markdownlint('MD056', 'table'),
  kind: 'token',
  description: 'Every table row has as many cells as the header',
  options: { lenient: lenient('Report only rows whose surplus cells hold text, which is not shown') },
  create: ({ document, options, report }) => ({
    table(table) {
      const expected = table.align.length;
      for (const row of tableRows(document, table)) {
        const { cells } = row;
        if (cells.length === expected) continue;
        const surplus = cells.slice(expected);
        const isHidden = (cell: { start: number; end: number }) =>
          !/^(?:<!--.*-->)?$/.test(document.slice(cell)) && !document.opaque.overlaps(row);
        if (options.lenient && !surplus.some(isHidden)) continue;
        const effect = surplus.length > 0 ? ', and the rest is not shown (a pipe in a cell is written "\\|")' : '';
        report(
          span(surplus[0]?.start ?? row.start, row.end),
          `Row has ${plural(cells.length, 'cell')}; expected ${expected}${effect}`,
        );
      }
    },
  }),
});
