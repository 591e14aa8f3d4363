import { type CompletedCommand, type CompletedFlag, leadingValueFlags, sharedFlags, spellings } from './model.ts';

const quote = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
const action = (value: readonly string[] | 'files') =>
  value === 'files' ? '_files' : value.length > 0 ? `(${value.join(' ')})` : ' ';

/** In the language of `_arguments`. */
function specifications(flag: CompletedFlag): string[] {
  const { name, help, multiple, value, optional } = flag;
  const operand = value ? `:${name}:${action(value)}` : optional ? `::${name}:${action(optional)}` : '';
  return spellings(flag).map((spelling) => {
    const joint = !spelling.startsWith('--') ? '' : value ? '=' : optional ? '=-' : '';
    return quote(`${multiple ? '*' : ''}${spelling}${joint}[${help.replace(/[[\]:\\]/g, '\\$&')}]${operand}`);
  });
}

/** Works both as a file `_kblint` in the `fpath`, and when sourced. */
export function zsh(commands: readonly CompletedCommand[]): string {
  const flagLines = sharedFlags(commands).map(
    ({ flag, names }) => `  [[ $command == (${names.join('|')}) ]] && specs+=(${specifications(flag).join(' ')})`,
  );
  const operandCases = commands.flatMap(({ name, operands }) =>
    operands === 'files' ? [] : `    ${name}) operands=${quote(action(operands))} ;;`,
  );
  return `#compdef kblint

_kblint_commands_or_files() {
  local -a listed=(
${commands.map(({ name, summary }) => `    ${quote(`${name}:${summary}`)}`).join('\n')}
  )
  _alternative 'commands:command:{_describe command listed}' 'files:file:_files'
}

_kblint() {
  local command=check operands=_kblint_commands_or_files index
  local -a specs
  for ((index = 2; index < CURRENT; index++)); do
    case $words[index] in
      ${leadingValueFlags(commands).join('|')}) ((index++)) ;;
      -*) ;;
      ${commands.map(({ name }) => name).join('|')})
        command=$words[index] operands=_files
        words[index]=()
        ((CURRENT--))
        break ;;
      *) operands=_files; break ;;
    esac
  done
  case $command in
${operandCases.join('\n')}
  esac
${flagLines.join('\n')}
  _arguments -S $specs "*:operand:$operands"
}

if [[ $funcstack[1] == _kblint ]]; then _kblint "$@"; else compdef _kblint kblint; fi
`;
}
