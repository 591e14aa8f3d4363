import { addTime, type WebProblem, type WebSummary } from '@kblint/core';
import { faultOf, hasSecret, withoutSecrets } from '@kblint/web';
import type { Project } from '../project.ts';
import type { Task } from '../run/check-file.ts';
import { type Report, summarise } from '../run/report.ts';
import type { RunOptions } from '../threads/threads.ts';
import { type FileUses, gatherUses, type Use } from './gather.ts';
import { Inquiry } from './inquiry.ts';
import { judgeLocally, sitesNear } from './own-sites.ts';
import { judgeAnswer, type Verdict } from './verdicts.ts';

/** A file's addresses, and the verdicts on them by their spelling. */
interface Subject extends FileUses {
  verdicts: Map<string, Verdict>;
}

const NO_LINKS: WebSummary = { checked: 0, unchecked: 0, skipped: 0, uncheckedLinks: [] };

async function gather(project: Project, files: readonly string[], { onNotice }: RunOptions): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const path of files) {
    const found = await gatherUses(project, path);
    if (found) subjects.push({ ...found, verdicts: new Map() });
  }
  for (const config of new Set(subjects.flatMap(({ overreach }) => overreach ?? []))) {
    onNotice?.(
      `"allow_private" and "trust_proxy" do not count in ${config}, which is not the working folder's config. If you trust it, name it with --config.`,
    );
  }
  return subjects;
}

async function judgeOwnAddresses(project: Project, subjects: readonly Subject[]): Promise<void> {
  const sites = await Promise.all(subjects.map(({ context }) => sitesNear(project, context)));
  await project.workspace.settle(() => {
    for (const [index, { uses, verdicts }] of subjects.entries()) {
      for (const use of uses) {
        const verdict = judgeLocally(project, use, sites[index] ?? []);
        if (verdict) verdicts.set(use.written, verdict);
      }
    }
  });
}

/** Returns the reasons that an outage or Ctrl-C accounts for. */
async function judgeOtherAddresses(inquiry: Inquiry, subjects: readonly Subject[], task: Task): Promise<Set<string>> {
  const open = subjects.flatMap((subject) =>
    subject.uses.filter(({ written }) => !subject.verdicts.has(written)).map((use): [Use, Subject] => [use, subject]),
  );
  const leader = subjects.find(({ isTrusted }) => isTrusted) ?? subjects[0];
  for (const [use, { options }] of open) inquiry.add(use, options);
  if (leader) await inquiry.ask(leader.options, task.cache === true);
  const { outage, namesResolve, isInterrupted } = inquiry;
  const explained = new Set<string>();
  for (const [use, { options, verdicts }] of open) {
    const answer = inquiry.answerTo(use, options);
    // Without a network, no answer says anything about its address.
    const verdict = judgeAnswer(use, answer, outage ? { ...options, dead: [] } : options, namesResolve);
    verdicts.set(use.written, verdict);
    const fault = faultOf(answer);
    const isExplained = outage ? fault !== 'private' : isInterrupted && fault === 'unasked';
    if (isExplained && verdict.unchecked) explained.add(verdict.unchecked);
  }
  return explained;
}

function findingsOf({ verdicts }: Subject): Map<string, WebProblem> {
  const findings = new Map<string, WebProblem>();
  for (const [written, { finding }] of verdicts) {
    if (finding) findings.set(written, { ...finding, hasSecret: hasSecret(written) });
  }
  return findings;
}

function tally(path: string, { uses, skipped }: FileUses, verdicts: Subject['verdicts']): WebSummary {
  const uncheckedLinks = uses.flatMap(({ written, line, column }) => {
    const reason = verdicts.get(written)?.unchecked;
    return reason ? { path, line, column, url: withoutSecrets(written), reason } : [];
  });
  return { checked: uses.length - uncheckedLinks.length, unchecked: uncheckedLinks.length, skipped, uncheckedLinks };
}

/**
 * Asks about the files' web addresses, and then has `runRules` do the usual run with what was found. So the findings
 * pass through comments, fixes and baselines as any rule's do, and a run without `--external` does none of this.
 */
export async function runWithWebAddresses(
  project: Project,
  files: readonly string[],
  task: Task,
  options: RunOptions,
  runRules: (task: Task) => Promise<Report>,
): Promise<Report> {
  const since = performance.now();
  const subjects = await gather(project, files, options);
  const inquiry = new Inquiry(project, options);
  await judgeOwnAddresses(project, subjects);
  const explained = await judgeOtherAddresses(inquiry, subjects, task);
  if (options.timings) addTime(options.timings, '(web addresses)', since);

  const { isInterrupted, outage, interruption } = inquiry;
  const findings = subjects.map((subject) => [subject.context.path, findingsOf(subject)] as const);
  const webFindings = new Map(findings.filter(([, { size }]) => size > 0));
  // After Ctrl-C, no file is written.
  const report = await runRules({ ...task, webFindings, mode: isInterrupted ? 'check' : task.mode });

  const byName = new Map(subjects.map((subject) => [project.relative(subject.context.path), subject]));
  for (const file of report.files) {
    const subject = byName.get(file.path);
    // Fixes may have moved the links.
    const moved = subject && file.changedBy && (await gatherUses(project, subject.context.path));
    file.web = subject ? tally(file.path, moved || subject, subject.verdicts) : NO_LINKS;
  }
  return {
    ...report,
    summary: summarise(report.files, report.summary.files, report.summary.fixed),
    failures: [...report.failures, ...[outage, interruption].flatMap((each) => each ?? [])],
    web: { isInterrupted, explained },
  };
}
