import type { Range } from '@kblint/core';
import { directiveOf, isLineComment } from './grammar.ts';
import type { SourceLine } from './lines.ts';

/** A table cell as it is written. The range starts at its specifier. */
export interface Cell extends Range {
  contentStart: number;
  style?: string;
  /** How many columns it takes, by spanning them or by being repeated. */
  columns: number;
  rows: number;
  /** The index of the line that it starts on. */
  line: number;
}

const SPECIFIER = /(?:^|[ \t])((?:(?=\.?\d)(\d*)(?:\.(\d*))?([*+]))?[<^>]?(?:\.[<^>])?([a-z])?)$/;
const LONGEST_SPECIFIER = 16;

function openCell(before: string, startsLine: boolean, separator: Range, line: number): Cell {
  const tail = before.slice(-LONGEST_SPECIFIER);
  const match = SPECIFIER.exec(startsLine && tail === before ? tail : `|${tail}`);
  const [, written = '', columns, rows, operator, style] = match ?? [];
  return {
    start: separator.start - written.length,
    end: separator.end,
    contentStart: separator.end,
    style,
    columns: Number(columns) || 1,
    rows: (operator === '+' && Number(rows)) || 1,
    line,
  };
}

/** Cells that each start with a separator. */
export function prefixedCells(lines: readonly SourceLine[], separator: string): Cell[] {
  const cells: Cell[] = [];
  lines.forEach(({ start, text }, index) => {
    const isAside = isLineComment(text) || directiveOf(text) !== undefined;
    let done = 0;
    const extend = (to: number) => {
      const last = cells.at(-1);
      const { length } = text.slice(done, to).trimEnd();
      if (last && length > 0) last.end = start + done + length;
    };
    for (
      let at = isAside ? -1 : text.indexOf(separator);
      at >= 0;
      at = text.indexOf(separator, at + separator.length)
    ) {
      if (text[at - 1] === '\\') continue;
      const range = { start: start + at, end: start + at + separator.length };
      const cell = openCell(text.slice(done, at), done === 0, range, index);
      extend(cell.start - start);
      cells.push(cell);
      done = at + separator.length;
    }
    extend(text.length);
  });
  return cells;
}

/** Cells that a separator or a line end divides, as in CSV. */
export function separatedCells(lines: readonly SourceLine[], separator: string, hasQuotes: boolean): Cell[] {
  const cells: Cell[] = [];
  let open: { start: number; line: number } | undefined;
  let isQuoted = false;
  lines.forEach(({ start, text }, line) => {
    if (!isQuoted && (text === '' || isLineComment(text) || directiveOf(text))) return;
    for (let at = 0; at <= text.length; at++) {
      open ??= { start: start + at, line };
      if (hasQuotes && text[at] === '"') isQuoted = !isQuoted;
      if (isQuoted || (at < text.length && (text[at] !== separator || text[at - 1] === '\\'))) continue;
      cells.push({ ...open, contentStart: open.start, end: start + at, columns: 1, rows: 1 });
      open = undefined;
    }
  });
  return cells;
}
