import { type Document, defineRule, displayWidth, isOneColumnEach } from '@kblint/core';
import { skipSpace, skipSpaceBack, span, type TableRow, tableRows } from '@kblint/markdown';
import { choice, flag, markdownlint } from './shared/metadata.ts';

/** A pipe's offset, and what is wrong with it. */
type Fault = [number, string];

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
  const check = (pipe: number, found: number, side: string) => {
    if (found !== padding)
      faults.push([pipe, `Pipe has a gap of ${found} on its ${side}; expected ${padding}, for style ${style}`]);
  };
  for (const { start, end, pipes } of rows) {
    for (const pipe of pipes) {
      if (pipe > start) check(pipe, pipe - skipSpaceBack(text, pipe), 'left');
      if (pipe < end - 1) check(pipe, skipSpace(text, pipe + 1) - pipe - 1, 'right');
    }
  }
  return faults;
}

export default defineRule({
  name: 'table-column-style',
  ...markdownlint('MD060', 'table'),
  kind: 'token',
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
      for (const [pipe, message] of fewest ?? []) report(span(pipe, pipe + 1), message);
    },
  }),
});
