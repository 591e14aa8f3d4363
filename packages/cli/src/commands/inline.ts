import { planInline } from '@kblint/knowledge';
import { carryOut, PLAN_FLAGS, requireWords } from '../carry-out.ts';
import { defineCommand } from '../command.ts';

export default defineCommand({
  usage: 'ADDRESS [flags]',
  flags: { keep: { help: "Copy the note's text, and do not delete the note" }, ...PLAN_FLAGS },
  examples: [
    ['kblint inline install.md', 'Put a note in the place of the block reference to it'],
    ['kblint inline guide.md#L12 --keep', 'Copy in the note that line 12 refers to'],
  ],
  run(words, flags) {
    const [address] = requireWords(words, ['an ADDRESS'], 'kblint inline install.md');
    return carryOut(flags, (project, options) => planInline(project, address, { ...options, keep: flags.keep }));
  },
});
