import type { Report } from '@kblint/project';
import { printable } from '../terminal/output.ts';
import { checkoutPath } from './ci.ts';
import type { ReporterOptions } from './options.ts';

const message = (text: string) => printable(text.replace(/[%\r\n]/g, encodeURIComponent));
const property = (text: string) => message(text).replace(/[:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function github({ files }: Report, { project }: ReporterOptions): string {
  let output = '';
  for (const { path, diagnostics } of files) {
    const file = property(checkoutPath(path, project.cwd));
    for (const { rule, code, severity, line, column, endLine, endColumn, message: text } of diagnostics) {
      // GitHub takes columns only for an annotation on one line.
      const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
      const title = property(code ? `${rule} (${code})` : rule);
      output += `::${severity} file=${file},line=${line},endLine=${endLine}${columns},title=${title}::${message(text)}\n`;
    }
  }
  return output;
}
