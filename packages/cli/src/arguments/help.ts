import { COMMANDS } from '../commands/index.ts';
import { terminalWidth } from '../terminal/screen.ts';
import { definitions } from '../terminal/wrap.ts';
import type { Command } from './command.ts';

type Row = readonly [string, string];

const section = (title: string, rows: readonly Row[]) =>
  rows.length > 0 ? `\n${title}:\n${definitions(rows, terminalWidth(1))}` : '';

/** One command's help. Without a name, the default command's, with the list of all. */
export function help(name: string | undefined, { usage, flags, examples }: Command): string {
  const flagRows = Object.entries(flags).map(
    ([flag, { value, choices, short, takes, help: text }]): Row => [
      `${short ? `-${short}, ` : ''}--${flag}${value ? (takes ? ` [${value}]` : ` ${value}`) : ''}`,
      choices ? `${text}: ${choices.join(', ')}` : text,
    ],
  );
  const commandRows = name ? [] : Object.entries(COMMANDS).map(([each, { summary }]): Row => [each, summary]);
  return [
    `${name ? COMMANDS[name]?.summary : 'Lint and format documentation in Markdown, AsciiDoc, IATF and Xi'}.\n`,
    `\nUsage: kblint ${name ?? '[command]'} ${usage}\n`,
    section('Commands', commandRows),
    section('Flags', [
      ...flagRows,
      ['-h, --help', "This text; after a command's name, that command's"],
      ['-v, --version', 'The version'],
    ]),
    section('Examples', examples),
    name
      ? ''
      : '\nExit codes: 0 no errors; 1 errors, or too many warnings;\n            2 kblint could not do the job.\n',
  ].join('');
}
