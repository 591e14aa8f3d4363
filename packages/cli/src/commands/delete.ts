import { DELETE_OPTIONS, planDelete } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import { PLAN_FLAGS, requireWords, runPlan } from '../runners/run-plan.ts';

export default defineCommand({
  usage: 'NOTE [flags]',
  flags: { ...DELETE_OPTIONS, ...PLAN_FLAGS },
  examples: [
    ['kblint delete draft.md', 'Delete a note, unless links lead there'],
    ['kblint delete draft.md --unlink', 'Take those links out too'],
  ],
  run(words, flags) {
    const [address] = requireWords(words, ['a NOTE'], 'kblint delete draft.md');
    return runPlan(flags, (project, options) => planDelete(project, address, options));
  },
});
