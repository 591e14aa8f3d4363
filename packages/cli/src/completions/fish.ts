import { type CompletedCommand, leadingValueFlags, sharedFlags } from './model.ts';

const quote = (text: string) => `'${text.replace(/['\\]/g, '\\$&')}'`;
const complete = (when: readonly string[], ...parts: string[]) =>
  ['complete -c kblint -n', quote(`__kblint_is ${when.join(' ')}`), ...parts].join(' ');

export function fish(commands: readonly CompletedCommand[]): string {
  const flagLines = sharedFlags(commands).map(({ flag: { name, short, help, value, optional }, names }) => {
    const words = value === 'files' ? [] : (value ?? optional ?? []);
    return complete(
      names.includes('check') ? [...names, 'none'] : names,
      `-l ${name}${short ? ` -s ${short}` : ''}`,
      ...(value ? [value === 'files' ? '-r -F' : '-x'] : []),
      ...(words.length > 0 ? ['-a', quote(words.join(' '))] : []),
      `-d ${quote(help)}`,
    );
  });
  const commandLines = commands.flatMap(({ name, summary, operands }) => [
    complete(['none'], `-a ${name} -d ${quote(summary)}`),
    ...(operands === 'files' ? [] : [complete([name], '-f -a', quote(operands.join(' ')))]),
  ]);
  return `function __kblint_is
    set -l command none
    set -l skip
    for word in (commandline -opc)[2..-1]
        if test -n "$skip"
            set skip
        else if contains -- $word ${leadingValueFlags(commands).join(' ')}
            set skip 1
        else if not string match -q -- '-*' $word
            set command check
            contains -- $word ${commands.map(({ name }) => name).join(' ')}; and set command $word
            break
        end
    end
    contains -- $command $argv
end

${[...commandLines, ...flagLines].join('\n')}
`;
}
