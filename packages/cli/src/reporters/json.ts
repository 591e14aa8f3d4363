import type { Report } from '@kblint/project';

export function json({ files, summary }: Report): string {
  const reported = files
    .filter(({ diagnostics }) => diagnostics.length > 0)
    .map(({ path, diagnostics }) => ({
      path,
      diagnostics: diagnostics.map(({ rule, code, severity, message, line, column, endLine, endColumn, fixable }) => {
        return { rule, code, severity, message, line, column, endLine, endColumn, fixable };
      }),
    }));
  return `${JSON.stringify({ version: 1, files: reported, summary })}\n`;
}
