import type { Diagnostic, FileResult, Summary } from '@kblint/core';
import type { TextFile } from '@kblint/files';

export function summarise(files: readonly { diagnostics: Diagnostic[] }[], checked: number, fixed: number): Summary {
  const summary = { files: checked, errors: 0, warnings: 0, fixed };
  for (const { diagnostics } of files) {
    for (const { severity } of diagnostics) {
      if (severity === 'error') summary.errors++;
      else summary.warnings++;
    }
  }
  return summary;
}

export interface FileReport extends FileResult {
  /** The rules and formatters that changed the file, or would. */
  changedBy?: string[];
  /** The file before and after, when it would change and was not written. */
  change?: { before: TextFile; after: TextFile };
}

export interface Report {
  /** Every file that was checked, by path. */
  files: FileReport[];
  summary: Summary;
  /** What kblint could not do: paths that match nothing, failed reads and writes. */
  failures: string[];
}

/** The same report with only some of its diagnostics. */
export function filterReport(report: Report, keep: (diagnostic: Diagnostic, file: FileReport) => boolean): Report {
  const files = report.files.map((file) => ({
    ...file,
    diagnostics: file.diagnostics.filter((each) => keep(each, file)),
  }));
  return { ...report, files, summary: summarise(files, report.summary.files, report.summary.fixed) };
}
