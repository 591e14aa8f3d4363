import { appendTo, type Diagnostic, type FileResult, type Summary, type WebSummary } from '@kblint/core';
import type { TextFile } from '@kblint/files';
import type { LinkTally } from '@kblint/rules';
import { sumWebLinks, type WebOutcome, webNotices } from '../external/summary.ts';
import type { FileOutcome } from './check-file.ts';
import type { Discovery, PassedOver } from './discover.ts';

export function summarise(files: readonly FileReport[], checked: number, fixed: number): Summary {
  const summary: Summary = { files: checked, errors: 0, warnings: 0, fixed };
  for (const { diagnostics, links } of files) {
    if (links) {
      summary.links ??= { checked: 0, unchecked: 0 };
      summary.links.checked += links.checked;
      summary.links.unchecked += links.unchecked;
    }
    for (const { severity } of diagnostics) {
      if (severity === 'error') summary.errors++;
      else summary.warnings++;
    }
  }
  if (files.some(({ web }) => web)) summary.external = sumWebLinks(files.flatMap(({ web }) => web ?? []));
  return summary;
}

export interface FileReport extends FileResult {
  /** The rules and formatters that changed the file, or would. */
  changedBy?: string[];
  /** The file before and after, when it would change and was not written. */
  change?: { before: TextFile; after: TextFile };
  links?: LinkTally;
  web?: WebSummary;
}

export interface Report {
  /** Every file that was checked, by path. */
  files: FileReport[];
  summary: Summary;
  /** What kblint could not do: paths that match nothing, failed reads and writes. */
  failures: string[];
  /** Why no file was checked, if none was. */
  whyEmpty?: string;
  passedOver?: PassedOver;
  web?: WebOutcome;
}

/** Puts a run's report together. Only the fixes in `written` are counted. */
export function reportOf(found: Discovery, files: FileReport[], outcomes: FileOutcome[], written = outcomes): Report {
  const fixed = written.reduce((sum, outcome) => sum + outcome.fixed, 0);
  const failures = found.failures.concat(outcomes.flatMap(({ failure }) => failure ?? []));
  return {
    files,
    summary: summarise(files, found.files.length, fixed),
    failures,
    whyEmpty: found.whyEmpty,
    passedOver: found.passedOver,
  };
}

/** The same report with only some of its diagnostics. */
export function filterReport(report: Report, keep: (diagnostic: Diagnostic, file: FileReport) => boolean): Report {
  const files = report.files.map((file) => ({
    ...file,
    diagnostics: file.diagnostics.filter((each) => keep(each, file)),
  }));
  return { ...report, files, summary: summarise(files, report.summary.files, report.summary.fixed) };
}

/** What was inferred to judge a report's links, and one line for each form of link that was not judged. */
export function linkNotices({ files, summary, web }: Report): string[] {
  const forms = new Map<string, LinkTally['forms']>();
  for (const form of files.flatMap(({ links }) => links?.forms ?? [])) appendTo(forms, form.name + form.reason, form);
  const unjudged = Array.from(forms.values()).flatMap((all) =>
    all
      .slice(0, 1)
      .map(
        ({ name, reason, remedy }) => `Not checked: ${name} (${all.length}), since ${reason}. To settle it, ${remedy}.`,
      ),
  );
  return [...new Set(files.flatMap(({ links }) => links?.notes ?? [])), ...unjudged, ...webNotices(summary, web)];
}
