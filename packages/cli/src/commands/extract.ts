import { EXTRACT_OPTIONS, planExtract } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import { PLAN_FLAGS, requireWords, runPlan } from '../runners/run-plan.ts';

export default defineCommand({
  usage: 'ADDRESS [flags]',
  flags: { ...EXTRACT_OPTIONS, ...PLAN_FLAGS },
  examples: [
    ['kblint extract guide.md#install', 'Move a section to install.md, and leave a reference'],
    ["kblint extract guide.md --all --key 'guide/{{slug}}'", 'Split a document'],
  ],
  run(words, flags) {
    const [address] = requireWords(words, ['an ADDRESS'], 'kblint extract guide.md#install');
    return runPlan(flags, (project, options) => planExtract(project, address, options));
  },
});
