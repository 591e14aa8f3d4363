import { UserError } from '@kblint/core';
import type { Answer } from '@kblint/knowledge';
import { Project } from '@kblint/project';
import { type FlagValues, type PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { complain, print, printable, printJson } from '../terminal/output.ts';
import { useStdin } from '../terminal/stdin.ts';

export const TEXT_OR_JSON = { value: 'NAME', choices: ['text', 'json'], help: 'The output' } as const;

export const STDIN_FLAG = {
  'stdin-filename': { value: 'NAME', help: 'Read standard input as a file of this name' },
} as const;

/** Standard input goes by this name, and so is read as Markdown. */
const PIPED_NAME = 'stdin.md';

/** Makes a project in which links are read as their hosts read them. */
export const publishedProject = (flags: FlagValues<typeof PROJECT_FLAGS>): Project =>
  new Project({ ...projectOptions(flags), readsHosts: true });

/** Returns the project and the paths for a command that can also read standard input. */
export async function openProject(paths: string[], flags: FlagValues<typeof PROJECT_FLAGS & typeof STDIN_FLAG>) {
  const project = publishedProject(flags);
  const name = flags['stdin-filename'];
  if (name === undefined) {
    const piped = paths.includes('-') ? await useStdin(project, PIPED_NAME) : '-';
    return { project, patterns: paths.map((path) => (path === '-' ? piped : path)) };
  }
  if (paths.some((path) => path !== '-'))
    throw new UserError('--stdin-filename and paths exclude each other; give one.');
  return { project, patterns: [await useStdin(project, name)] };
}

/** Names the failures on stderr, and returns the exit code. */
export function finish(failures: readonly string[], found = true): number {
  for (const failure of failures) complain(failure);
  return failures.length > 0 ? 2 : found ? 0 : 1;
}

/** Prints an answer as JSON or as `asText` has it, and finishes. */
export function printAnswer(
  { failures, ...data }: Answer,
  format: string | undefined,
  asText: () => string,
  found = true,
): number {
  if (format === 'json') printJson({ version: 1, ...data });
  else print(asText());
  return finish(failures, found);
}

/** Puts source text under a line that names it, as `head` prints one of several files. */
export const underName = (name: string, text: string): string =>
  `==> ${printable(name)} <==\n${text}${text.endsWith('\n') ? '' : '\n'}`;
