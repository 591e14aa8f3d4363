import { type Block, block } from './block.ts';

/** Or an escape, which hides either. */
export const CODE_SPAN_OR_PIPE = /\\.|(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)|\|/g;

/** The pipes that divide a row, for engines to which one in a code span divides nothing. */
export const pipesOutsideCode = (row: string): number[] =>
  Array.from(row.matchAll(CODE_SPAN_OR_PIPE)).flatMap(({ 0: token, index }) => (token === '|' ? index : []));

export const splitAtPipes = (row: string): string[] =>
  [-1, ...pipesOutsideCode(row)].map((pipe, index, pipes) => row.slice(pipe + 1, pipes[index + 1]));

/** Rows are filled up with empty cells, so those at the end do not count. */
export function rowBlock(cells: readonly string[]): Block {
  const filled = cells.slice(0, cells.findLastIndex((cell) => cell.trim() !== '') + 1);
  return block('row', { children: filled.map((cell) => block('cell', { prose: cell.trim() })) });
}

/** All that a delimiter row says: where its colons are. */
export const alignmentBlock = (cells: readonly string[]): Block =>
  block('alignment', { literal: cells.map((cell) => cell.trim().replace(/-+/g, '-')).join('|') });
