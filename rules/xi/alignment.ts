import type { Edit } from '@kblint/core';
import { hasSoundIndent, reindent, type XiLine } from '@kblint/xi';

/** The column of a code line's pipe, from 0. */
export const pipeColumn = ({ code, start, indent, column }: XiLine): number =>
  column + (code?.pipe ?? start) - start - indent.length;

/** Puts a code line's pipe under the first of its block, unless that one is out of place itself. */
export function realign(line: XiLine): Edit | undefined {
  const first = line.blockStart;
  return first && hasSoundIndent(first) ? reindent(line, pipeColumn(first)) : undefined;
}
