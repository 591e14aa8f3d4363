import type { Diagnostic } from '@kblint/core';
import type { Report } from '@kblint/project';
import { printable } from '../terminal/output.ts';
import { findRule } from './find-rule.ts';
import type { ReporterOptions } from './options.ts';

/** The lines of markdownlint's command lines, which name a rule by its code, name and aliases. */
export function markdownlint({ files }: Report, { project }: ReporterOptions): string {
  const names = ({ rule, code }: Diagnostic) =>
    code ? [code, rule, ...(findRule(project, rule)?.aliases ?? [])].join('/') : rule;
  const lines = files.flatMap(({ path, diagnostics }) =>
    diagnostics.map((each) => `${path}:${each.line}:${each.column} ${each.severity} ${names(each)} ${each.message}`),
  );
  return lines.map((line) => `${printable(line)}\n`).join('');
}
