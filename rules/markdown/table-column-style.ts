import { choice, type Document, defineRule, displayWidth, type Edit, flag, isOneColumnEach } from '@kblint/core';
import { skipSpace, skipSpaceBack, span, type TableRow, tableRows } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

/** A pipe's offset, what is wrong with it, and the remedy. */
type Fault = [number, string, Edit?];

/** With a space after it, such a first cell would open a list, a heading or an HTML block. */
const OPENS_BLOCK = /^(?:[-+*]|\d+[.)]|#+|<.*)$/;

/** Some parsers take a pipe that touches a bare URL for a part of it. */
function endsWithUrl(text: string, end: number): boolean {
  let start = end;
  while (start > 0 && !' \t\n|'.includes(text[start - 1] as string)) start--;
  return /(?<!\]\(|<)(?:https?:\/\/|(?<!\/)www\.)/.test(text.slice(start, end));
}

function pipeColumns(document: Document, { start, end, pipes }: TableRow): number[] {
  let done = document.lineAt(start).start;
  let column = 0;
  const isNarrow = isOneColumnEach(document.text.slice(done, end));
  return pipes.map((pipe) => {
    column += isNarrow ? pipe - done : displayWidth(document.text.slice(done, pipe));
    done = pipe;
    return column;
  });
}

function misaligned(document: Document, [header, ...rows]: readonly TableRow[]): Fault[] {
  const expected = header ? pipeColumns(document, header) : [];
  const places = new Set(expected);
  const faults: Fault[] = [];
  for (const row of rows) {
    let matched = 0;
    pipeColumns(document, row).forEach((column, index) => {
      if (places.has(column)) matched++;
      else if (matched < places.size)
        faults.push([row.pipes[index] as number, "Pipe is out of line; expected it under one of the header's"]);
    });
  }
  return faults;
}

function badlyPadded({ text }: Document, rows: readonly TableRow[], padding: number, style: string): Fault[] {
  const faults: Fault[] = [];
  const check = (row: TableRow, pipe: number, start: number, end: number, side: string) => {
    if (end - start === padding) return;
    const isRisky =
      padding === 0
        ? text[start - 1] === '\\'
        : pipe === row.pipes[0] && OPENS_BLOCK.test(text.slice(row.start, start));
    const touchesUrl = side === 'left' && (padding === 0 || start === end) && endsWithUrl(text, start);
    faults.push([
      pipe,
      `Pipe has a gap of ${end - start} on its ${side}; expected ${padding}, for style ${style}`,
      isRisky || touchesUrl ? undefined : { start, end, text: ' '.repeat(padding) },
    ]);
  };
  for (const row of rows) {
    for (const pipe of row.pipes) {
      if (pipe > row.start) check(row, pipe, skipSpaceBack(text, pipe), pipe, 'left');
      if (pipe < row.end - 1) check(row, pipe, pipe + 1, skipSpace(text, pipe + 1), 'right');
    }
  }
  return faults;
}

export default defineRule({
  name: 'table-column-style',
  ...markdownlint('MD060', 'table'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: "A table's pipes are aligned, or evenly padded",
  options: {
    style: choice(
      ['any', 'aligned', 'compact', 'tight'],
      '`compact` pads cells with one space and `tight` with none; `any` takes the style that a table is nearest to',
    ),
    aligned_delimiter: flag(false, 'In compact and tight tables, align the delimiter row with the header'),
  },
  create: ({ document, options, report }) => ({
    table(table) {
      const rows = tableRows(document, table);
      const faultsOf = (style: string) => {
        if (style === 'aligned') return misaligned(document, rows);
        const delimiter = options.aligned_delimiter ? misaligned(document, rows.slice(0, 2)) : [];
        return delimiter.concat(badlyPadded(document, rows, style === 'compact' ? 1 : 0, style));
      };
      let fewest: Fault[] | undefined;
      for (const style of options.style === 'any' ? ['aligned', 'compact', 'tight'] : [options.style]) {
        const faults = faultsOf(style);
        if (faults.length === 0) return;
        if (!fewest || faults.length < fewest.length) fewest = faults;
      }
      for (const [pipe, message, fix] of fewest ?? []) report(span(pipe, pipe + 1), message, { fix });
    },
  }),
});
