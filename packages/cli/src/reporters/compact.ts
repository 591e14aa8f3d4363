import type { Report } from '@kblint/project';
import { printable } from '../output.ts';

/** One line for each diagnostic, in the form that editors and `grep` know. */
export function compact({ files }: Report): string {
  let output = '';
  for (const { path, diagnostics } of files) {
    const name = printable(path);
    for (const { line, column, severity, message, rule, code } of diagnostics) {
      output += `${name}:${line}:${column}: ${severity}: ${printable(message)} [${rule}${code ? ` ${code}` : ''}]\n`;
    }
  }
  return output;
}
