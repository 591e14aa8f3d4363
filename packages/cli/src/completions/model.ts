import { builtIn } from '@kblint/config';
import { Registry } from '@kblint/core';
import type { CommandEntry } from '../arguments/command.ts';
import type { Flag } from '../arguments/flags.ts';

export const SHELLS = ['bash', 'zsh', 'fish'] as const;

export interface CompletedFlag {
  name: string;
  short?: string;
  help: string;
  multiple?: boolean;
  /** What the next word may be, unless the flag stands alone. No words means that it is the user's to make up. */
  value?: readonly string[] | 'files';
  /** Values that may follow a `=`, where the flag may also stand alone. */
  optional?: readonly string[];
}

export interface CompletedCommand {
  name: string;
  summary: string;
  flags: CompletedFlag[];
  operands: readonly string[] | 'files';
}

/** Every command with its flags. The names of rules, presets and hosts are the built-in ones. */
export async function describeCommands(commands: Readonly<Record<string, CommandEntry>>): Promise<CompletedCommand[]> {
  const registry = new Registry(builtIn);
  const rules = [...registry.rules.keys()];
  const hosts = registry.hostsOf().map(({ name }) => name);
  const values: Record<string, string[]> = {
    preset: [...registry.presets.keys()],
    flavor: hosts,
    rule: rules.flatMap((rule) => ['off', 'warn', 'error'].map((level) => `${rule}=${level}`)),
  };
  const operands: Record<string, readonly string[]> = {
    explain: [...new Set([...rules, ...registry.formatters.keys(), ...hosts])],
    completions: SHELLS,
  };
  const describeFlag = ([name, { short, help, multiple, value, choices, takes }]: [string, Flag]): CompletedFlag => {
    const flag = { name, short, help, multiple };
    if (takes) return { ...flag, optional: choices ?? [] };
    if (value === undefined) return flag;
    const isPath = /FILE|GLOB|PATH|FOLDER|DIR/.test(value) || name.endsWith('filename');
    return { ...flag, value: choices ?? values[name] ?? (isPath ? 'files' : []) };
  };
  const common = { help: { short: 'h', help: 'The help' }, version: { short: 'v', help: 'The version' } };
  return Promise.all(
    Object.entries(commands).map(async ([name, { summary, load }]) => ({
      name,
      summary,
      flags: Object.entries({ ...(await load()).flags, ...common }).map(describeFlag),
      operands: operands[name] ?? 'files',
    })),
  );
}

export const spellings = ({ name, short }: CompletedFlag): string[] => [`--${name}`, ...(short ? [`-${short}`] : [])];

/** Each distinct flag once, with the commands that have it. */
export function sharedFlags(commands: readonly CompletedCommand[]): { flag: CompletedFlag; names: string[] }[] {
  const groups = new Map<string, { flag: CompletedFlag; names: string[] }>();
  for (const { name, flags } of commands) {
    for (const flag of flags) {
      const key = JSON.stringify(flag);
      groups.set(key, { flag, names: [...(groups.get(key)?.names ?? []), name] });
    }
  }
  return [...groups.values()];
}

/** The flags that may stand before the command, and whose value is then no command. */
export const leadingValueFlags = (commands: readonly CompletedCommand[]): string[] =>
  commands.flatMap(({ name, flags }) =>
    name === 'check' ? flags.filter(({ value }) => value).flatMap(spellings) : [],
  );
