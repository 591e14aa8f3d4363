import type { Report } from '@kblint/project';
import { withoutControls } from '../terminal/output.ts';
import { checkoutPath } from './ci.ts';
import type { ReporterOptions } from './options.ts';
import { closingSummary } from './text/summary.ts';

/** How many errors, and how many warnings, GitHub annotates in one step. */
const MAX_ANNOTATIONS = 10;

const message = (text: string) => withoutControls(text.replace(/[%\r\n]/g, encodeURIComponent));
const property = (text: string) => message(text).replace(/[:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. The log shows their messages alone. */
export function github(report: Report, options: ReporterOptions): string {
  let output = '';
  for (const { path, diagnostics } of report.files) {
    const name = checkoutPath(path, options.project.cwd);
    for (const { rule, code, severity, line, column, endLine, endColumn, message: text } of diagnostics) {
      // GitHub takes columns only for an annotation on one line.
      const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
      const title = property(code ? `${rule} (${code})` : rule);
      const shown = message(`${name}:${line}:${column}: ${text} [${rule}]`);
      output += `::${severity} file=${property(name)},line=${line},endLine=${endLine}${columns},title=${title}::${shown}\n`;
    }
  }
  const summary = closingSummary(report, { ...options, color: false, width: undefined });
  if (Math.max(report.summary.errors, report.summary.warnings) <= MAX_ANNOTATIONS) return output + summary;
  const rest = `GitHub annotates only ${MAX_ANNOTATIONS} errors and ${MAX_ANNOTATIONS} warnings; the step's log has all.`;
  return `${output}::notice title=kblint::${summary.trimEnd()} ${rest}\n`;
}
