import { filterReport, type Report } from '@kblint/project';
import type { ReporterOptions } from '../options.ts';
import { closingSummary } from './summary.ts';

/** Up to this many findings, a terminal shows each one's source line. */
const SHORT = 10;
/** Beyond this many, a report does not fit a screen, and ends with an overview. */
const LONG = 25;

export async function text(report: Report, options: ReporterOptions): Promise<string> {
  const total = report.summary.errors + report.summary.warnings;
  const showsSource = options.width !== undefined && total <= SHORT;
  // The build is no guess, so no setting could be the cause of what it finds.
  const causes =
    total > LONG && !options.project.options.built
      ? await (await import('@kblint/project/causes')).findCauses(options.project, report)
      : [];
  const explained = new Set(causes.flatMap(({ failures }) => failures.map(({ diagnostic }) => diagnostic)));
  const rest = causes.length > 0 ? filterReport(report, (each) => !explained.has(each)) : report;
  const { causeSection } = causes.length > 0 ? await import('./causes.ts') : {};
  return [
    // A later remedy goes on top of the first.
    ...causes.map((cause, index) => causeSection?.(cause, { ...options, isBare: options.isBare && index === 0 })),
    total > explained.size ? (await import('./findings.ts')).findings(rest, options, showsSource) : '',
    total - explained.size > LONG ? (await import('./overview.ts')).overview(rest, options) : '',
    causes.length > 0 && total - explained.size > SHORT
      ? `${explained.size} more are grouped at the top of this report.\n`
      : '',
    closingSummary(report, options),
  ].join('');
}
