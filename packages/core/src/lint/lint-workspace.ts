import type { Workspace } from '../graph/workspace.ts';
import type { CheckedFile, WorkspaceContext, WorkspaceRule } from '../plugin/rule.ts';
import type { ActiveRule } from '../plugin/settings.ts';
import { UserError } from '../util/errors.ts';
import { appendTo, remember } from '../util/multimap.ts';
import { type Diagnostic, FILE_START } from './diagnostic.ts';
import { addTime, type Timings } from './dispatch.ts';
import { failureDiagnostic } from './lint.ts';
import { Suppressions } from './suppressions.ts';

export interface WorkspaceSubject {
  file: CheckedFile;
  rules: readonly ActiveRule[];
}

/** The files that have one rule on with the same options. */
interface Group {
  active: ActiveRule;
  members: Map<string, { file: CheckedFile; active: ActiveRule }>;
}

function groupByRule(subjects: readonly WorkspaceSubject[]): Group[] {
  const byKey = new Map<string, Group>();
  const byActive = new Map<ActiveRule, Group>();
  const groupOf = (active: ActiveRule) =>
    remember(byKey, `${active.rule.name} ${JSON.stringify(active.options)}`, () => ({ active, members: new Map() }));
  for (const { file, rules } of subjects) {
    for (const active of rules) {
      if (active.rule.kind !== 'workspace') continue;
      const group = remember(byActive, active, () => groupOf(active));
      group.members.set(file.path, { file, active });
    }
  }
  return [...byKey.values()].sort((a, b) => Number(a.active.rule.last ?? false) - Number(b.active.rule.last ?? false));
}

/** Runs the workspace rules on the facts of the checked files. Returns diagnostics by absolute path. */
export async function lintWorkspace(
  workspace: Workspace,
  subjects: readonly WorkspaceSubject[],
  timings?: Timings,
): Promise<Map<string, Diagnostic[]>> {
  const results = new Map<string, Diagnostic[]>();
  const checked = new Set(subjects.map(({ file }) => file.path));
  const suppressions = new Map<CheckedFile, Suppressions>();
  const isSilenced = (file: CheckedFile, rule: WorkspaceRule, { line, column }: Diagnostic) => {
    if (file.directives.length === 0) return false;
    const known = remember(suppressions, file, () => new Suppressions(file.directives));
    // A comment that switches everything off does not silence a report about itself.
    const blocker = known.blocker(rule.name, line);
    if (blocker && !blocker.names && blocker.line === line && blocker.column === column) return false;
    // A comment written for the rule that this one replaces still holds.
    const inherited = rule.supersedes?.filter((name) => !known.blocker(name, line)?.implied) ?? [];
    return [rule.name, ...inherited].some((name) => known.silences(name, line));
  };

  for (const { active, members } of groupByRule(subjects)) {
    const rule = active.rule as WorkspaceRule;
    const files = Array.from(members.values(), ({ file }) => file);
    const since = performance.now();
    const found = await workspace.settle(() => {
      const reports: [string, Diagnostic][] = [];
      const report: WorkspaceContext<unknown>['report'] = (path, place, message, suggestion, details) => {
        const member = members.get(path);
        if (!member && workspace.isDocument(path)) return;
        const { line, column, endLine, endColumn } = place ?? FILE_START;
        const code = member && rule.codes?.[member.file.language.name];
        const severity = details?.minor ? 'warning' : (member?.active ?? active).severity;
        reports.push([
          path,
          { rule: rule.name, code, severity, message, line, column, endLine, endColumn, fixable: false, suggestion },
        ]);
      };
      try {
        rule.check({ workspace, files, options: active.options, isChecked: (path) => checked.has(path), report });
      } catch (error) {
        if (error instanceof UserError) throw error;
        const { path } = files[0] as CheckedFile;
        reports.push([path, failureDiagnostic(`Rule ${rule.name}`, path, error)]);
      }
      return reports;
    });
    for (const [path, diagnostic] of found) {
      const file = members.get(path)?.file;
      if (file && diagnostic.rule === rule.name && isSilenced(file, rule, diagnostic)) continue;
      appendTo(results, path, diagnostic);
    }
    if (timings) addTime(timings, rule.name, since);
  }
  return results;
}
