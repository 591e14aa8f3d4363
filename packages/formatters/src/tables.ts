import { type Alignment, choice, count, type Document, defineFormatter, displayWidth } from '@kblint/core';
import { type TableRow, tableRows } from '@kblint/markdown';
import { continuationPrefix } from './line-starts.ts';
import { PRETTIER_OPTION, prettierWidth } from './prettier.ts';

const LEAST_WIDTH = 3;

type Measure = (text: string) => number;

function pad(text: string, room: number, alignment: Alignment): string {
  const before = alignment === 'right' ? room : alignment === 'center' ? room >> 1 : 0;
  return ' '.repeat(before) + text + ' '.repeat(room - before);
}

function delimiter(width: number, alignment: Alignment): string {
  const left = alignment === 'left' || alignment === 'center' ? ':' : '-';
  const right = alignment === 'right' || alignment === 'center' ? ':' : '-';
  return left + '-'.repeat(Math.max(width, LEAST_WIDTH) - 2) + right;
}

function columnWidths(document: Document, rows: readonly TableRow[], count: number, measure: Measure): number[] {
  const widths: number[] = new Array(count).fill(LEAST_WIDTH);
  for (const { cells, isDelimiter } of rows) {
    if (isDelimiter) continue;
    cells.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] as number, measure(document.slice(cell)));
    });
  }
  return widths;
}

interface Layout {
  align: readonly Alignment[];
  /** Without them, rows are compact. */
  widths?: readonly number[];
  measure: Measure;
  prettier: boolean;
}

/** Only an aligned row gains the cells that it lacks, and under Prettier none does. */
function writeRow(document: Document, row: TableRow, { align, widths, measure, prettier }: Layout): string {
  const cells = (widths && !prettier ? widths : row.cells).map((_, column) => {
    const [cell, width, alignment] = [row.cells[column], widths?.[column] ?? 0, align[column] ?? null];
    const content = cell ? document.slice(cell) : '';
    const text = row.isDelimiter
      ? delimiter(width, alignment)
      : pad(content, Math.max(0, width - measure(content)), alignment);
    return text === '' && !prettier ? ' ' : ` ${text} `;
  });
  return `|${cells.join('|')}|`;
}

export default defineFormatter({
  name: 'tables',
  description: 'Lines up the columns of tables, or makes them compact',
  languages: ['markdown'],
  covers: ['table-column-style', 'table-pipe-style'],
  options: {
    style: choice(['aligned', 'compact'], 'Pad cells to one width, or by one space'),
    max_width: count(200, 'A table that would be wider is made compact, unless it is aligned already; 0 is no limit'),
    prettier: PRETTIER_OPTION,
  },
  create: ({ document, options, edit }) => ({
    table(table) {
      const { align } = table;
      const rows = tableRows(document, table);
      // Surplus cells are lost text, and a row without a pipe was hardly meant as one. Neither is to look tidy.
      if (rows.some(({ cells, pipes }) => cells.length > align.length || cells.length === 0 || pipes.length === 0))
        return;

      const { prettier } = options;
      const measure = prettier ? prettierWidth : displayWidth;
      const prefix = continuationPrefix(document, table);
      const room = (options.max_width || Infinity) - (prettier ? prefix.length : 0);
      let widths = options.style === 'aligned' ? columnWidths(document, rows, align.length, measure) : undefined;
      if (widths && widths.reduce((sum, width) => sum + width + 3, 1) > room) {
        if (!prettier && new Set(rows.map((row) => measure(document.slice(row)))).size === 1) return;
        widths = undefined;
      }
      const edits = rows
        .map((row, index) => ({
          start: index === 0 ? row.start : document.lineAt(row.start).start,
          end: row.end,
          text: (index === 0 ? '' : prefix) + writeRow(document, row, { align, widths, measure, prettier }),
        }))
        .filter((each) => each.text !== document.slice(each));
      if (edits.length > 0) edit(edits);
    },
  }),
});
