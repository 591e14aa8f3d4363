import { mergeDiagnostics } from '@kblint/core';
import { Project, type Report, summarise } from '@kblint/project';
import { runCommit } from '@kblint/project/changes';
import { defineCommand } from '../arguments/command.ts';
import { PROJECT_FLAGS, projectOptions } from '../arguments/flags.ts';
import { checkReportFlags, conclude, REPORT_FLAGS, showsFixable } from '../runners/conclude.ts';
import { BASELINE_FLAGS, loadBaseline, RUN_FLAGS } from '../runners/run-check.ts';
import { complain } from '../terminal/output.ts';
import { unformatted } from './format.ts';

function withFormatting(checked: Report, formatted: Report): Report {
  const extra = new Map(formatted.files.map((file) => [file.path, unformatted(file)]));
  const files = checked.files.map(({ path, diagnostics }) => ({
    path,
    diagnostics: mergeDiagnostics(diagnostics.concat(extra.get(path) ?? []), []),
  }));
  return { ...checked, files, summary: summarise(files, checked.summary.files, 0) };
}

const { cache, jobs } = RUN_FLAGS;

export default defineCommand({
  usage: '[files…] [flags]',
  flags: {
    ...REPORT_FLAGS,
    ...PROJECT_FLAGS,
    baseline: BASELINE_FLAGS.baseline,
    cache,
    'no-cache': RUN_FLAGS['no-cache'],
    jobs,
  },
  examples: [
    ['kblint hook a.md b.md', 'Check these files, their formatting, and the links to them'],
    ['kblint hook', 'Check the links to files whose deletion is staged'],
  ],
  async run(names, flags) {
    checkReportFlags(flags);
    const project = new Project(projectOptions(flags));
    const applyBaseline = await loadBaseline(project, flags);
    const options = { jobs: flags.jobs, onNotice: complain };
    const { checked, formatted } = await runCommit(
      project,
      names,
      { cache: flags.cache && !flags['no-cache'], skipsFixes: !showsFixable(flags) },
      options,
    );
    const report = withFormatting(applyBaseline(checked), formatted);
    return conclude({ project, report, stdoutTaken: false }, flags);
  },
});
