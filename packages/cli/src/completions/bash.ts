import { type CompletedCommand, leadingValueFlags, sharedFlags, spellings } from './model.ts';

/** Needs no bash-completion package, and no more than bash 3.2. */
export function bash(commands: readonly CompletedCommand[]): string {
  const names = commands.map(({ name }) => name);
  const valueCases = sharedFlags(commands).flatMap(({ flag, names: owners }) => {
    const value = flag.value ?? flag.optional;
    if (!value) return [];
    const tails = spellings(flag).flatMap((each) => [`${each}=`, ...(flag.value ? [each] : [])]);
    const patterns = owners.flatMap((owner) => tails.map((tail) => `${owner}:${tail}`));
    return `    ${patterns.join('|')}) ${value === 'files' ? 'files=1' : `words='${value.join(' ')}'`} ;;`;
  });
  const commandCases = commands.map(({ name, flags, operands }) => {
    const rest = operands === 'files' ? 'files=1' : `words='${operands.join(' ')}'`;
    return `        ${name}) flags='${flags.flatMap(spellings).join(' ')}' ${rest} ;;`;
  });
  return `_kblint() {
  local line=\${COMP_LINE:0:COMP_POINT} typed current previous word command= words= files= flags= skip= settled=
  # COMP_WORDS is split at each "=" too, so the line is split anew.
  read -ra typed <<<"$line"
  [[ $line == *[[:space:]] ]] && typed+=('')
  current=\${typed[\${#typed[@]}-1]} previous=\${typed[\${#typed[@]}-2]}
  for word in "\${typed[@]:1:\${#typed[@]}-2}"; do
    if [[ $skip ]]; then skip=; continue; fi
    case $word in
      ${leadingValueFlags(commands).join('|')}) skip=1 ;;
      -*) ;;
      ${names.join('|')}) command=$word settled=1; break ;;
      *) settled=1; break ;;
    esac
  done
  if [[ $current == --*=* ]]; then previous=\${current%%=*}= current=\${current#*=}; fi
  case \${command:-check}:$previous in
${valueCases.join('\n')}
    *)
      case \${command:-check} in
${commandCases.join('\n')}
      esac
      if [[ $current == -* ]]; then words=$flags files=
      elif [[ ! $settled ]]; then words='${names.join(' ')}'; fi ;;
  esac
  COMPREPLY=()
  for word in $words; do
    [[ $word == "$current"* ]] || continue
    [[ $current == *=* && $COMP_WORDBREAKS == *=* ]] && word=\${word#*=}
    COMPREPLY+=("$word")
  done
  [[ $files ]] || return 0
  while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$2")
  compopt -o filenames 2>/dev/null
  return 0
}
complete -F _kblint kblint
`;
}
