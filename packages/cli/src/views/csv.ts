import { printable } from '../terminal/output.ts';

export type Cell = string | number;

/** A spreadsheet evaluates a cell that starts with one of these, also in its wide form or after white space. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\n]/;

function field(cell: Cell): string {
  if (typeof cell === 'number') return String(cell);
  const text = cell.replace(/[^\t\n]+/g, printable);
  const inert = FORMULA.test(cell) ? `'${text}` : text;
  // Semicolons and tabs separate cells in some locales.
  return /[",;\t\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Rows as CSV. Text that a spreadsheet would take for a formula gets a leading `'`. */
export const toCsv = (rows: readonly (readonly Cell[])[]): string =>
  rows.map((row) => `${row.map(field).join(',')}\n`).join('');
