import type { Diagnostic } from '@kblint/core';
import type { Report } from '@kblint/project';
import { printable } from '../terminal/output.ts';

/** One line for each diagnostic, in the form that editors and `grep` know. */
export function compact({ files }: Report): string {
  // A large report repeats few wordings.
  const wordings = new Map<string, Pick<Diagnostic, 'rule' | 'code' | 'severity'> & { text: string }>();
  const describe = ({ severity, message, rule, code }: Diagnostic) => {
    const known = wordings.get(message);
    if (known?.rule === rule && known.severity === severity && known.code === code) return known.text;
    const text = [': ', severity, ': ', printable(message), ' [', rule, code ? ` ${code}` : '', ']\n'].join('');
    wordings.set(message, { rule, code, severity, text });
    return text;
  };
  const sections = files.map(({ path, diagnostics }) => {
    const name = `${printable(path)}:`;
    return diagnostics.map((each) => `${name}${each.line}:${each.column}${describe(each)}`).join('');
  });
  return sections.join('');
}
