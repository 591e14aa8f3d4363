import { UserError } from '@kblint/core';
import { Project } from '@kblint/project';
import { describeKept, recover } from '@kblint/refactor';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS } from '../arguments/flags.ts';
import { complain, print, printable } from '../terminal/output.ts';

export default defineCommand({
  usage: '[flags]',
  // It reads no config. A script that gives these flags to every command can give them to this one too.
  flags: { 'no-config': PROJECT_FLAGS['no-config'], 'no-scripts': PROJECT_FLAGS['no-scripts'] },
  examples: [['kblint recover', 'Put the files back as they were before a refactoring that was cut off']],
  async run(words) {
    if (words.length > 0) throw new UserError('recover takes no paths. Run it in the project that was being changed.');
    const recovery = await recover(new Project({ config: false }));
    for (const path of recovery?.restored ?? []) print(`Restored ${printable(path)}\n`);
    for (const file of recovery?.kept ?? []) complain(describeKept(file));
    print(recovery ? 'The refactoring is taken back.\n' : 'No refactoring was cut off here.\n');
    return 0;
  },
});
