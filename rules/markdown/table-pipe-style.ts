import { choice, defineRule } from '@kblint/core';
import { span, type TableRow, tableRows } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

const styleOf = ({ leadingPipe, trailingPipe }: TableRow) =>
  leadingPipe
    ? trailingPipe
      ? 'leading_and_trailing'
      : 'leading_only'
    : trailingPipe
      ? 'trailing_only'
      : 'no_leading_or_trailing';

export default defineRule({
  name: 'table-pipe-style',
  ...markdownlint('MD055', 'table'),
  kind: 'token',
  description: 'Table rows all have, or all lack, their outer pipes',
  options: {
    style: choice(
      ['consistent', 'leading_and_trailing', 'leading_only', 'trailing_only', 'no_leading_or_trailing', 'per_table'],
      '`consistent` follows the first row of the document, and `per_table` that of each table',
    ),
  },
  create({ document, options, report }) {
    let style = options.style;
    return {
      table(table) {
        if (options.style === 'per_table') style = 'consistent';
        for (const row of tableRows(document, table)) {
          if (style === 'consistent') style = styleOf(row);
          if (style === styleOf(row)) continue;
          const complain = (start: number, side: string, has: boolean) =>
            report(span(start, start + 1), `Row has ${has ? 'a' : 'no'} ${side} pipe; expected style ${style}`);
          if (row.leadingPipe !== style.startsWith('leading')) complain(row.start, 'leading', row.leadingPipe);
          if (row.trailingPipe !== (style === 'leading_and_trailing' || style === 'trailing_only'))
            complain(row.end - 1, 'trailing', row.trailingPipe);
        }
      },
    };
  },
});
