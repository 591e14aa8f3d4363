import { type Alignment, type Document, displayWidth, type Edit, type Node } from '@kblint/core';
import type { TableCut } from '@kblint/selectors';
import { editedSource, unnestedSource } from './excerpt.ts';

const MIN_WIDTH = 3;
/** One long cell would otherwise pad every row. */
const MAX_WIDTH = 80;

function delimiter(align: Alignment | undefined, width: number): string {
  const left = align === 'left' || align === 'center' ? ':' : '-';
  const right = align === 'right' || align === 'center' ? ':' : '-';
  return `${left}${'-'.repeat(width - 2)}${right}`;
}

function pipeTable(rows: readonly string[][], { table, columns }: TableCut): string {
  const widths = columns.map((_, index) =>
    Math.min(
      MAX_WIDTH,
      rows.reduce((most, row) => Math.max(most, displayWidth(row[index] ?? '')), MIN_WIDTH),
    ),
  );
  const pad = (cell: string, index: number) =>
    cell + ' '.repeat(Math.max(0, (widths[index] as number) - displayWidth(cell)));
  const delimiters = columns.map((column, index) => delimiter(table.align[column], widths[index] as number));
  return rows
    .toSpliced(1, 0, delimiters)
    .map((row) => `| ${row.map(pad).join(' | ')} |`)
    .join('\n');
}

function cellSource(document: Document, cell: Node | undefined, edits: readonly Edit[]): string {
  const [first, last] = [cell?.children[0], cell?.children.at(-1)];
  return first && last ? editedSource(document, { start: first.start, end: last.end }, edits) : '';
}

/** A table that has lost nothing and has no ragged row stays as it was written. */
export function tableSource(document: Document, cut: TableCut, edits: readonly Edit[]): string {
  const { table, rows, columns } = cut;
  const isWhole =
    rows.length === table.children.length && table.children.every(({ children }) => children.length === columns.length);
  if (isWhole) return unnestedSource(document, table, edits);
  const cells = rows.map((row) => row.map((cell) => cellSource(document, cell, edits)));
  return document.language.write?.table?.(cells) ?? pipeTable(cells, cut);
}
