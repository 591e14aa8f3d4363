import { INLINE_OPTIONS, planInline } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import { PLAN_FLAGS, requireWords, runPlan } from '../runners/run-plan.ts';

export default defineCommand({
  usage: 'ADDRESS [flags]',
  flags: { ...INLINE_OPTIONS, ...PLAN_FLAGS },
  examples: [
    ['kblint inline install.md', 'Put a note in the place of the block reference to it'],
    ['kblint inline guide.md#L12 --keep', 'Copy in the note that line 12 refers to'],
  ],
  run(words, flags) {
    const [address] = requireWords(words, ['an ADDRESS'], 'kblint inline install.md');
    return runPlan(flags, (project, options) => planInline(project, address, options));
  },
});
