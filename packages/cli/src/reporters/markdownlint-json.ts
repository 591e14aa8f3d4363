import type { Project, Report } from '@kblint/project';
import { jsonLine } from '../terminal/output.ts';
import { findRule } from './find-rule.ts';
import type { ReporterOptions } from './options.ts';

/** The findings as markdownlint's command lines hand them on. Each text from a document goes through `escaped`. */
export function markdownlintResults({ files }: Report, project: Project, escaped = (text: string) => text) {
  return files.flatMap(({ path, diagnostics }) =>
    diagnostics.map(({ rule, code, severity, message, line, column, endLine, endColumn }) => {
      const known = findRule(project, rule);
      return {
        fileName: escaped(path),
        lineNumber: line,
        ruleNames: [...new Set([code ?? rule, rule, ...(known?.aliases ?? [])])],
        ruleDescription: known?.description ?? rule,
        ruleInformation: known?.url ?? null,
        errorDetail: escaped(message),
        errorContext: null,
        errorRange: endLine === line && endColumn > column ? [column, endColumn - column] : null,
        fixInfo: null,
        severity,
      };
    }),
  );
}

export const markdownlintJson = (report: Report, { project }: ReporterOptions): string =>
  jsonLine(markdownlintResults(report, project));
