import { UserError } from '@kblint/core';
import { type Command, type CommandEntry, defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS } from '../arguments/flags.ts';
import { bash } from '../completions/bash.ts';
import { fish } from '../completions/fish.ts';
import { describeCommands, SHELLS } from '../completions/model.ts';
import { zsh } from '../completions/zsh.ts';
import { print } from '../terminal/output.ts';

export const completionsOf = (commands: Readonly<Record<string, CommandEntry>>): Command =>
  defineCommand({
    usage: SHELLS.join('|'),
    flags: { 'no-scripts': PROJECT_FLAGS['no-scripts'] },
    examples: [
      ['eval "$(kblint completions bash)"', 'In ~/.bashrc'],
      ['eval "$(kblint completions zsh)"', 'In ~/.zshrc, after compinit'],
      ['kblint completions fish | source', 'In ~/.config/fish/config.fish'],
    ],
    async run([name, ...rest]) {
      const shell = SHELLS.find((each) => each === name);
      if (!shell || rest.length > 0) throw new UserError(`Name one shell: ${SHELLS.join(', ')}.`);
      print({ bash, zsh, fish }[shell](await describeCommands(commands)));
      return 0;
    },
  });
