import { UserError } from '@kblint/core';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { claimStdout } from '../terminal/claim-stdout.ts';

export default defineCommand({
  usage: '[flags]',
  flags: {
    stdio: { help: 'Talk over standard input and output (the default, and the only way)' },
    clientProcessId: { value: 'PID', minimum: 1, help: 'Exit when this process has ended' },
    ...PROJECT_FLAGS,
  },
  examples: [
    ['kblint lsp', 'What an editor runs'],
    ['kblint lsp --preset style', 'The same, with a house style and no config'],
  ],
  async run(positionals, flags) {
    if (positionals.length > 0) throw new UserError('kblint lsp takes no paths; the editor names the folders.');
    const options = projectOptions(flags);
    const { serve } = await import('@kblint/lsp');
    serve(options, process.stdin, claimStdout());
    // The protocol's own `exit` ends the process.
    return 0;
  },
});
