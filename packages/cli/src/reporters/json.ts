import type { Report } from '@kblint/project';
import { jsonLine } from '../terminal/output.ts';

export function json({ files, summary }: Report): string {
  const reported = files
    .filter(({ diagnostics }) => diagnostics.length > 0)
    .map(({ path, diagnostics }) => ({
      path,
      diagnostics: diagnostics.map(({ rule, code, severity, message, line, column, endLine, endColumn, fixable }) => {
        return { rule, code, severity, message, line, column, endLine, endColumn, fixable };
      }),
    }));
  return jsonLine({ version: 1, files: reported, summary });
}
