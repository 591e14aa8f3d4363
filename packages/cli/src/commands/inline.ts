import { planInline } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import { PLAN_FLAGS, REDIRECT_FLAG, requireWords, runPlan } from '../runners/run-plan.ts';

export default defineCommand({
  usage: 'ADDRESS [flags]',
  flags: { keep: { help: "Copy the note's text, and do not delete the note" }, ...REDIRECT_FLAG, ...PLAN_FLAGS },
  examples: [
    ['kblint inline install.md', 'Put a note in the place of the block reference to it'],
    ['kblint inline guide.md#L12 --keep', 'Copy in the note that line 12 refers to'],
  ],
  run(words, flags) {
    const [address] = requireWords(words, ['an ADDRESS'], 'kblint inline install.md');
    return runPlan(flags, (project, options) => planInline(project, address, { ...options, keep: flags.keep }));
  },
});
