import { defineRule } from '@kblint/core';
import { linesOf, opensBlock } from '@kblint/xi';
import { pipeColumn, realign } from './alignment.ts';

export default defineRule({
  name: 'xi-code-block',
  languages: ['xi'],
  kind: 'document',
  description: 'A block that is opened has code, with its pipes in one column',
  fix: 'safe',
  create: ({ document, report }) => ({
    document() {
      linesOf(document).forEach((line, index, lines) => {
        const { code, blockStart, end } = line;
        if (!code) return;
        if (opensBlock(line) && !lines[index + 1]?.code) {
          report(
            { start: code.pipe, end },
            'Code block has no code; expected a line that starts with "| " right below',
          );
        }
        if (!blockStart || !opensBlock(blockStart)) return;
        const [found, expected] = [pipeColumn(line), pipeColumn(blockStart)];
        if (found === expected) return;
        const message = `Pipe is in column ${found + 1}; expected ${expected + 1}, as on the line that opens the block`;
        report({ start: code.pipe, end: code.pipe + 1 }, message, { fix: realign(line) });
      });
    },
  }),
});
