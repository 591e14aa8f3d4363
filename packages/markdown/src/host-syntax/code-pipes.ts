import { matchRanges } from '@kblint/core';
import { CODE_SPAN_OR_PIPE } from '../readers/cells.ts';
import type { Mask } from './mask.ts';

const FROM_FIRST_PIPE = /\|.*/g;

/** For engines that do not end a table's cell at a pipe in a code span. */
export function maskPipesInCode(mask: Mask): void {
  for (const { 0: rest, index: pipeAt } of mask.matches('`', FROM_FIRST_PIPE)) {
    const lineStart = mask.text.lastIndexOf('\n', pipeAt) + 1;
    const line = mask.text.slice(lineStart, pipeAt + rest.length);
    if (!line.includes('`')) continue;
    for (const { 0: span, 1: isCode, index } of line.matchAll(CODE_SPAN_OR_PIPE)) {
      if (isCode) for (const pipe of matchRanges(span, /\|/g, lineStart + index)) mask.add(pipe);
    }
  }
}
