import type { Report } from '@kblint/project';
import type { ReporterOptions } from '../options.ts';
import { closingSummary } from './summary.ts';

/** Up to this many findings, a terminal shows each one's source line. */
const SHORT = 10;
/** Beyond this many, a report does not fit a screen, and ends with an overview. */
const LONG = 25;

export async function text(report: Report, options: ReporterOptions): Promise<string> {
  const total = report.summary.errors + report.summary.warnings;
  const showsSource = options.width !== undefined && total <= SHORT;
  return [
    total > 0 ? (await import('./findings.ts')).findings(report, options, showsSource) : '',
    total > LONG ? (await import('./overview.ts')).overview(report, options) : '',
    closingSummary(report, options),
  ].join('');
}
