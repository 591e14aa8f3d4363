import { engineDiagnostic, plural, Source } from '@kblint/core';
import { type FileReport, type Report, summarise } from '@kblint/project';
import { defineCommand } from '../arguments/command.ts';
import { conclude, explainEmptyRun } from '../runners/conclude.ts';
import { execute, RUN_FLAGS } from '../runners/run-check.ts';
import { print } from '../terminal/output.ts';

/** A diagnostic at the first place where the formatters would change a file. */
export function unformatted({ change, changedBy = [] }: FileReport): FileReport['diagnostics'] {
  if (!change) return [];
  const source = new Source(change.before.text);
  const after = new Source(change.after.text).text;
  let at = 0;
  while (at < source.text.length && source.text[at] === after[at]) at++;
  const message = `Not formatted (${changedBy.join(', ')}); run "kblint format"`;
  return [{ ...engineDiagnostic('format', message, source.place({ start: at, end: at })), fixable: true }];
}

/** Turns the changes of a dry run into errors, so that every reporter can show them. */
function reportUnformatted(report: Report): Report {
  const files = report.files.map((file) => ({
    path: file.path,
    diagnostics: [...unformatted(file), ...file.diagnostics],
  }));
  return { ...report, files, summary: summarise(files, report.summary.files, 0) };
}

export default defineCommand({
  usage: '[paths…] [flags]',
  flags: { check: { help: 'Write nothing, and exit with 1 if a file would change' }, ...RUN_FLAGS },
  examples: [
    ['kblint format docs', 'Format a folder'],
    ['kblint format --check', 'Fail if anything is not formatted'],
    ['kblint format --stdin-filename a.md < a.md', 'Format standard input to standard output'],
  ],
  async run(patterns, flags) {
    const execution = await execute(patterns, flags, { mode: 'format', dryRun: flags.check });
    const { report, stdoutTaken } = execution;
    if (flags.check || flags.diff) return conclude({ ...execution, report: reportUnformatted(report) }, flags);
    const { errors, warnings, files } = report.summary;
    if (
      stdoutTaken ||
      flags.quiet ||
      flags['output-file'] !== undefined ||
      (flags.format ?? 'text') !== 'text' ||
      errors + warnings + report.failures.length > 0
    ) {
      return conclude(execution, flags);
    }
    print(`Formatted ${report.files.filter(({ changedBy }) => changedBy).length} of ${plural(files, 'file')}.\n`);
    explainEmptyRun(report, flags);
    return 0;
  },
});
