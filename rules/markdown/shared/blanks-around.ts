import type { Node, RuleContext } from '@kblint/core';
import { addBlankLines, isSeparator, neighbourLine, type Side } from '@kblint/markdown';

/** Reports each side of a block that has no blank line, on the block's first or last line. */
export function checkBlanksAround(
  { document, report }: RuleContext<unknown>,
  block: Node,
  name: string,
  sides: readonly Side[] = ['above', 'below'],
): void {
  for (const side of sides) {
    if (isSeparator(neighbourLine(document, block, side))) continue;
    const line = document.lineAt(side === 'above' ? block.start : block.end - 1);
    const range = { start: Math.max(line.start, block.start), end: line.end };
    report(range, `${name} has no blank line ${side} it; expected one`, addBlankLines(document, block, side));
  }
}
