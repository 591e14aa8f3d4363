import { type Flags, type FlagValues, parseFlags } from './flags.ts';

export interface Command {
  /** What follows the command's name in its usage line. */
  usage: string;
  flags: Flags;
  /** Command lines, each with what it does. */
  examples: readonly (readonly [string, string])[];
  /** Returns the exit code. */
  run(args: string[]): Promise<number>;
}

export interface CommandEntry {
  summary: string;
  load(): Promise<Command>;
}

export function defineCommand<const Own extends Flags>(command: {
  usage: string;
  flags: Own;
  examples: Command['examples'];
  run(positionals: string[], flags: FlagValues<Own>): Promise<number>;
}): Command {
  return { ...command, run: (args) => command.run(...parseFlags(args, command.flags)) };
}
