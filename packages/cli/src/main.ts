import { messageOf, UserError } from '@kblint/core';
import { allowEngineTuning } from '@kblint/project';
import { COMMANDS } from './commands/index.ts';
import { findCommand } from './flags.ts';
import { complain, print } from './output.ts';
import { version } from './version.ts';

async function dispatch(argv: string[]): Promise<number> {
  const { name, args } = findCommand(argv, Object.keys(COMMANDS));
  const flags = args.slice(0, args.includes('--') ? args.indexOf('--') : undefined);
  if (flags.includes('--version') || flags.includes('-v')) {
    print(`${version()}\n`);
    return 0;
  }
  const command = await (COMMANDS[name ?? 'check'] as (typeof COMMANDS)[string]).load();
  if (flags.includes('--help') || flags.includes('-h')) {
    print((await import('./help.ts')).help(name, command));
    return 0;
  }
  return command.run(args);
}

/** Runs the command line and returns the exit code. No error leaves it as a stack trace. */
export async function main(argv: string[]): Promise<number> {
  allowEngineTuning();
  try {
    return await dispatch(argv);
  } catch (error) {
    if (process.env.KBLINT_DEBUG) throw error;
    complain(
      error instanceof UserError
        ? error.message
        : `${messageOf(error)}. This is a fault in kblint or a plugin; KBLINT_DEBUG=1 shows where.`,
    );
    return 2;
  }
}
