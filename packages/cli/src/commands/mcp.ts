import { UserError } from '@kblint/core';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { claimStdout } from '../terminal/claim-stdout.ts';
import { complain } from '../terminal/output.ts';
import { version } from '../version.ts';

export default defineCommand({
  usage: '[flags]',
  flags: {
    root: { value: 'FOLDER', help: 'The folder that the tools stay in; by default, the project root' },
    'read-only': { help: 'Offer no tool that writes' },
    ...PROJECT_FLAGS,
  },
  examples: [
    ['kblint mcp', 'What an MCP client runs'],
    ['kblint mcp --root docs --read-only', 'Let an agent read one folder'],
  ],
  async run(positionals, flags) {
    if (positionals.length > 0) throw new UserError('kblint mcp takes no paths; name a folder with --root.');
    const project = projectOptions(flags);
    const { serve } = await import('@kblint/mcp');
    const options = { project, root: flags.root, readOnly: flags['read-only'], version: version(), log: complain };
    await serve(options, process.stdin, claimStdout());
    // A plugin's timer would keep the process alive.
    return process.exit(0);
  },
});
