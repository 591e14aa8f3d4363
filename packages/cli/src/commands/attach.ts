import { Project } from '@kblint/project';
import { ATTACH_OPTIONS, attachTargets, planAttach } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import { projectOptions } from '../arguments/flags.ts';
import { PLAN_FLAGS, requireWords, runPlan } from '../runners/run-plan.ts';
import { columns, print, printJson } from '../terminal/output.ts';

export default defineCommand({
  usage: 'NOTE [--to NAME…] [flags] | --list',
  flags: { ...ATTACH_OPTIONS, list: { help: 'Print the targets, with the paths that they have today' }, ...PLAN_FLAGS },
  examples: [['kblint attach meetings/standup.md --to today', "Refer to a note from today's page"]],
  async run(words, flags) {
    if (flags.list) {
      const targets = await attachTargets(new Project(projectOptions(flags)));
      if (flags.format === 'json') printJson({ version: 1, targets });
      else print(columns(targets.map(({ name, path }) => [name, path])));
      return 0;
    }
    const [address] = requireWords(words, ['a NOTE'], 'kblint attach idea.md --to today');
    return runPlan(flags, (project, options) => planAttach(project, address, options));
  },
});
