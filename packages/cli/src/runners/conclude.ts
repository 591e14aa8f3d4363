import { UserError } from '@kblint/core';
import { filterReport, linkNotices, type Project, type Report } from '@kblint/project';
import type { FlagValues } from '../arguments/flags.ts';
import { FORMATS, FORMATS_WITH_FIXABLE, REPORTERS } from '../reporters/index.ts';
import { closingSummary } from '../reporters/text.ts';
import { complain, note, print, useColor } from '../terminal/output.ts';

/** The flags that shape the report and the exit code. */
export const REPORT_FLAGS = {
  format: { value: 'NAME', choices: FORMATS, help: 'The report' },
  'output-file': { value: 'FILE', short: 'o', help: 'Write the report to this file' },
  'max-warnings': { value: 'N', minimum: -1, help: 'Exit with 1 on more warnings than this' },
  quiet: { short: 'q', help: 'Report errors only' },
} as const;

type ReportFlags = FlagValues<typeof REPORT_FLAGS> & { diff?: boolean };

export interface Execution {
  project: Project;
  report: Report;
  /** Whether stdout already holds a document or a patch, so that the report must go to stderr. */
  stdoutTaken: boolean;
}

/** A run that checked nothing passes, and should not be taken for one that found nothing. */
export function explainEmptyRun({ summary, failures, whyEmpty }: Report, { quiet }: ReportFlags): void {
  if (summary.files + failures.length === 0 && whyEmpty && !quiet) complain(`No file was checked: ${whyEmpty}.`);
}

/** Whether the report that these flags ask for tells which findings `--fix` would clear. */
export const showsFixable = ({ format = 'text' }: ReportFlags): boolean => FORMATS_WITH_FIXABLE.includes(format);

async function sendReport({ project, report, stdoutTaken }: Execution, flags: ReportFlags): Promise<void> {
  const { format = 'text', 'output-file': file, quiet } = flags;
  const shown = quiet ? filterReport(report, ({ severity }) => severity === 'error') : report;
  const options = { project, isPreview: flags.diff, onNotice: complain, color: false };
  if (file !== undefined) {
    (await import('./save-report.ts')).saveReport(project, file, await REPORTERS[format](shown, options));
    if (!quiet) note(closingSummary(shown, options));
    return;
  }
  const nothingToSay = format === 'text' && shown.summary.errors + shown.summary.warnings === 0;
  if (nothingToSay && (quiet || stdoutTaken || (report.failures.length > 0 && report.summary.files === 0))) return;
  // What reads markdownlint's lines reads them from stderr.
  const write = stdoutTaken || format === 'markdownlint' ? note : print;
  write(await REPORTERS[format](shown, { ...options, color: !stdoutTaken && useColor() }));
}

/** Prints the report, and returns the exit code that it calls for. */
export async function conclude(execution: Execution, flags: ReportFlags): Promise<number> {
  const { project, report } = execution;
  const { errors, warnings } = report.summary;
  const failures = [...report.failures];
  await sendReport(execution, flags).catch((error) => {
    if (!(error instanceof UserError)) throw error;
    failures.push(error.message);
  });
  for (const notice of flags.quiet ? [] : [...project.configs.notices, ...linkNotices(report)]) complain(notice);
  explainEmptyRun(report, flags);
  for (const failure of failures) complain(failure);
  const limit = flags['max-warnings'] ?? -1;
  const tooManyWarnings = limit >= 0 && warnings > limit;
  if (tooManyWarnings) complain(`Warnings: ${warnings}, which is more than --max-warnings ${limit} allows.`);
  return failures.length > 0 ? 2 : errors > 0 || tooManyWarnings ? 1 : 0;
}
