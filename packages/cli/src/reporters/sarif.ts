import type { Project, Report } from '@kblint/project';
import { jsonLine } from '../terminal/output.ts';
import { version } from '../version.ts';
import { checkoutPath, wellFormed } from './ci.ts';
import type { ReporterOptions } from './options.ts';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** Even in plain text, SARIF reads `[text](target)` as a link and `{0}` as a placeholder. */
function literal(message: string): { text: string } {
  const text = message.includes('](') ? message.replace(/[\\[\]]/g, '\\$&') : message;
  return { text: /\{\d+\}/.test(text) ? text.replace(/[{}]/g, '$&$&') : text };
}

function describeRule(id: string, project: Project) {
  const rule = project.configs.loaded.map(({ registry }) => registry.rules.get(id)).find(Boolean);
  return { id, shortDescription: { text: rule?.description || id }, helpUri: rule?.url };
}

export function sarif({ files, failures }: Report, { project }: ReporterOptions): string {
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
        toolExecutionNotifications: failures.map((failure) => ({ level: 'error', message: literal(failure) })),
      },
    ],
    columnKind: 'utf16CodeUnits',
    results,
  };
  return jsonLine({ $schema: SCHEMA, version: '2.1.0', runs: [run] });
}
