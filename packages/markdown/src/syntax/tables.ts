import type { Document, NodeOf, Range } from '@kblint/core';
import { dialectOf } from '../dialects/index.ts';
import { pipesOutsideCode } from '../readers/cells.ts';
import { isEscaped, skipSpace, skipSpaceBack } from './scan.ts';

/** One row as it is written. The range leaves out the white space around it. */
export interface TableRow extends Range {
  line: number;
  isDelimiter: boolean;
  /** The offsets of the pipes that divide or enclose cells. */
  pipes: number[];
  /** Each cell's content, without its padding. */
  cells: Range[];
  leadingPipe: boolean;
  trailingPipe: boolean;
}

function unescapedPipes(row: string): number[] {
  const pipes: number[] = [];
  for (let at = row.indexOf('|'); at >= 0; at = row.indexOf('|', at + 1)) if (!isEscaped(row, at)) pipes.push(at);
  return pipes;
}

function readRow({ text, file }: Document, from: number, to: number, line: number, isDelimiter: boolean): TableRow {
  const start = skipSpace(text, from);
  const end = skipSpaceBack(text, to, start);
  const source = text.slice(start, end);
  const pipes = (dialectOf(file).codeHidesPipes ? pipesOutsideCode : unescapedPipes)(source).map((at) => start + at);
  const leadingPipe = pipes[0] === start;
  const trailingPipe = pipes.at(-1) === end - 1;
  const cells: Range[] = [];
  for (let index = leadingPipe ? 1 : 0; index < pipes.length + (trailingPipe ? 0 : 1); index++) {
    const cellStart = skipSpace(text, index === 0 ? start : (pipes[index - 1] as number) + 1);
    cells.push({ start: cellStart, end: skipSpaceBack(text, pipes[index] ?? end, cellStart) });
  }
  return { start, end, line, isDelimiter, pipes, cells, leadingPipe, trailingPipe };
}

function allTableRows(document: Document): Map<NodeOf<'table'>, TableRow[]> {
  const entries = document.nodes('table').map((table) => {
    const rows = table.children.map((row) => readRow(document, row.start, row.end, row.line, false));
    const delimiter = document.line(table.line + 1);
    if (delimiter) {
      const start = delimiter.start + Math.max(0, delimiter.text.search(/[^\s>]/));
      rows.splice(1, 0, readRow(document, start, delimiter.end, delimiter.number, true));
    }
    return [table, rows] as const;
  });
  return new Map(entries);
}

/** A table's rows, with the delimiter row, which has no node, in second place. */
export const tableRows = (document: Document, table: NodeOf<'table'>): TableRow[] =>
  document.view(allTableRows).get(table) ?? [];
