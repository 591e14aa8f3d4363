import { builtInPage } from '@kblint/config';
import { filterReport, type Project, type Report } from '@kblint/project';
import { jsonLine } from '../terminal/output.ts';
import { version } from '../version.ts';
import { checkoutPath, wellFormed } from './ci.ts';
import { findRule } from './find-rule.ts';
import type { ReporterOptions } from './options.ts';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** GitHub refuses a run with more results, and shows no more of a description. */
const MAX_RESULTS = 25_000;
const MAX_DESCRIPTION = 1000;

/** Even in plain text, SARIF reads `[text](target)` as a link and `{0}` as a placeholder. */
function literal(message: string): { text: string } {
  const text = message.includes('](') ? message.replace(/[\\[\]]/g, '\\$&') : message;
  return { text: /\{\d+\}/.test(text) ? text.replace(/[{}]/g, '$&$&') : text };
}

function describeRule(id: string, project: Project) {
  const rule = findRule(project, id);
  const short = rule?.description || id;
  const page = rule?.docs || builtInPage(id);
  const opening = page?.split(/\n{2,}/).find((block) => !/^[#|`]/.test(block));
  const full = (opening?.replace(/\s+/g, ' ').trim() || short).slice(0, MAX_DESCRIPTION);
  return {
    id,
    shortDescription: literal(short),
    fullDescription: literal(full),
    help: { ...literal(rule ? `${full} "kblint explain ${id}" says more.` : full), markdown: page },
    helpUri: rule?.url,
  };
}

/** Errors come before warnings, and the order of the report stays. */
function gravest(report: Report): Report {
  const errors = Math.min(report.summary.errors, MAX_RESULTS);
  const room = { error: errors, warning: MAX_RESULTS - errors };
  return filterReport(report, ({ severity }) => room[severity]-- > 0);
}

export function sarif(report: Report, { project, onNotice }: ReporterOptions): string {
  const { files, failures } = gravest(report);
  const notifications = failures.map((failure) => ({ level: 'error', message: literal(failure) }));
  const total = report.summary.errors + report.summary.warnings;
  if (total > MAX_RESULTS) {
    const notice = `The SARIF report holds the ${MAX_RESULTS} gravest of ${total} findings, since GitHub refuses more. --format json gives all.`;
    notifications.push({ level: 'warning', message: literal(notice) });
    onNotice?.(notice);
  }
  const ids = [...new Set(files.flatMap(({ diagnostics }) => diagnostics.map(({ rule }) => rule)))].sort();
  const indexes = new Map(ids.map((id, index) => [id, index]));
  const results = files.flatMap(({ path, diagnostics }) => {
    const uri = wellFormed(checkoutPath(path, project.cwd)).split('/').map(encodeURIComponent).join('/');
    return diagnostics.map(({ rule, severity, message, line, column, endLine, endColumn }) => {
      const region = { startLine: line, startColumn: column, endLine, endColumn };
      return {
        ruleId: rule,
        ruleIndex: indexes.get(rule),
        level: severity,
        message: literal(message),
        locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      };
    });
  });
  const run = {
    tool: { driver: { name: 'kblint', version: version(), rules: ids.map((id) => describeRule(id, project)) } },
    invocations: [
      {
        executionSuccessful: failures.length === 0,
        toolExecutionNotifications: notifications,
      },
    ],
    columnKind: 'utf16CodeUnits',
    results,
  };
  return jsonLine({ $schema: SCHEMA, version: '2.1.0', runs: [run] });
}
