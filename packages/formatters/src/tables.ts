import { type Alignment, type Document, defineFormatter, displayWidth } from '@kblint/core';
import { type TableRow, tableRows } from '@kblint/markdown';
import { continuationPrefix } from './line-starts.ts';

const LEAST_WIDTH = 3;

function pad(text: string, width: number, alignment: Alignment): string {
  const room = Math.max(0, width - displayWidth(text));
  const before = alignment === 'right' ? room : alignment === 'center' ? room >> 1 : 0;
  return ' '.repeat(before) + text + ' '.repeat(room - before);
}

function delimiter(width: number, alignment: Alignment): string {
  const left = alignment === 'left' || alignment === 'center' ? ':' : '-';
  const right = alignment === 'right' || alignment === 'center' ? ':' : '-';
  return left + '-'.repeat(Math.max(width, LEAST_WIDTH) - 2) + right;
}

function columnWidths(document: Document, rows: readonly TableRow[], count: number): number[] {
  const widths: number[] = new Array(count).fill(LEAST_WIDTH);
  for (const { cells, isDelimiter } of rows) {
    if (isDelimiter) continue;
    cells.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] as number, displayWidth(document.slice(cell)));
    });
  }
  return widths;
}

/** Without widths, the row is compact, and gains no cells. */
function writeRow(document: Document, row: TableRow, align: readonly Alignment[], widths?: readonly number[]): string {
  const cells = (widths ?? row.cells).map((_, column) => {
    const [cell, width, alignment] = [row.cells[column], widths?.[column] ?? 0, align[column] ?? null];
    const text = row.isDelimiter
      ? delimiter(width, alignment)
      : pad(cell ? document.slice(cell) : '', width, alignment);
    return text === '' ? ' ' : ` ${text} `;
  });
  return `|${cells.join('|')}|`;
}

export default defineFormatter({
  name: 'tables',
  description: 'Lines up the columns of tables, or makes them compact',
  languages: ['markdown'],
  covers: ['table-column-style', 'table-pipe-style'],
  options: {
    style: { enum: ['aligned', 'compact'], default: 'aligned', description: 'Pad cells to one width, or by one space' },
    max_width: {
      type: 'integer',
      minimum: 1,
      default: 200,
      description: 'A table that would be wider is made compact, unless it is aligned already',
    },
  },
  create: ({ document, options, edit }) => ({
    table(table) {
      const { align } = table;
      const rows = tableRows(document, table);
      // Surplus cells are lost text, and a row without a pipe was hardly meant as one. Neither is to look tidy.
      if (rows.some(({ cells, pipes }) => cells.length > align.length || cells.length === 0 || pipes.length === 0))
        return;

      let widths = options.style === 'aligned' ? columnWidths(document, rows, align.length) : undefined;
      if (widths && widths.reduce((sum, width) => sum + width + 3, 1) > options.max_width) {
        if (new Set(rows.map((row) => displayWidth(document.slice(row)))).size === 1) return;
        widths = undefined;
      }
      const prefix = continuationPrefix(document, table);
      const edits = rows
        .map((row, index) => ({
          start: index === 0 ? row.start : document.lineAt(row.start).start,
          end: row.end,
          text: (index === 0 ? '' : prefix) + writeRow(document, row, align, widths),
        }))
        .filter((each) => each.text !== document.slice(each));
      if (edits.length > 0) edit(edits);
    },
  }),
});
