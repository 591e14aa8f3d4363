import { planExtract } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import { PLAN_FLAGS, requireWords, runPlan } from '../runners/run-plan.ts';

export default defineCommand({
  usage: 'ADDRESS [flags]',
  flags: {
    all: { help: 'Extract each subsection, and not the section itself' },
    key: { value: 'TEMPLATE', help: "The new note's path from the document's folder; by default, {{slug}}" },
    ...PLAN_FLAGS,
  },
  examples: [
    ['kblint extract guide.md#install', 'Move a section to install.md, and leave a reference'],
    ["kblint extract guide.md --all --key 'guide/{{slug}}'", 'Split a document'],
  ],
  run(words, { all, key, ...flags }) {
    const [address] = requireWords(words, ['an ADDRESS'], 'kblint extract guide.md#install');
    return runPlan(flags, (project, options) => planExtract(project, address, { ...options, all, key }));
  },
});
