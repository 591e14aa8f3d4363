import { filterReport, linkNotices, type Project, type Report } from '@kblint/project';
import type { FlagValues } from '../arguments/flags.ts';
import { FORMATS, REPORTERS } from '../reporters/index.ts';
import { complain, note, print, useColor } from '../terminal/output.ts';

/** The flags that shape the report and the exit code. */
export const REPORT_FLAGS = {
  format: { value: 'NAME', choices: FORMATS, help: 'The report' },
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

/** Prints the report, and returns the exit code that it calls for. */
export async function conclude({ project, report, stdoutTaken }: Execution, flags: ReportFlags): Promise<number> {
  const { errors, warnings } = report.summary;
  const shown = flags.quiet ? filterReport(report, ({ severity }) => severity === 'error') : report;
  const format = flags.format ?? 'text';
  const nothingToSay = format === 'text' && shown.summary.errors + shown.summary.warnings === 0;
  const isSilent =
    nothingToSay && (flags.quiet || stdoutTaken || (report.failures.length > 0 && report.summary.files === 0));
  if (!isSilent)
    (stdoutTaken ? note : print)(
      await REPORTERS[format](shown, {
        project,
        isPreview: flags.diff,
        onNotice: complain,
        color: !stdoutTaken && useColor(),
      }),
    );
  for (const notice of flags.quiet ? [] : [...project.configs.notices, ...linkNotices(report)]) complain(notice);
  explainEmptyRun(report, flags);
  for (const failure of report.failures) complain(failure);
  const limit = flags['max-warnings'] ?? -1;
  const tooManyWarnings = limit >= 0 && warnings > limit;
  if (tooManyWarnings) complain(`Warnings: ${warnings}, which is more than --max-warnings ${limit} allows.`);
  return report.failures.length > 0 ? 2 : errors > 0 || tooManyWarnings ? 1 : 0;
}
