import { createHash } from 'node:crypto';
import type { Report } from '@kblint/project';
import { jsonLine } from '../terminal/output.ts';
import { checkoutPath } from './ci.ts';
import type { ReporterOptions } from './options.ts';

/** A Code Quality report. GitLab tells new findings from old by their fingerprints, so these hold no line number. */
export function gitlab({ files }: Report, { project }: ReporterOptions): string {
  const issues = files.flatMap((file) => {
    const path = checkoutPath(file.path, project.cwd);
    const repeats = new Map<string, number>();
    return file.diagnostics.map(({ rule, severity, message, line, endLine }) => {
      const key = `${path}\0${rule}\0${message}`;
      const repeat = repeats.get(key) ?? 0;
      repeats.set(key, repeat + 1);
      return {
        type: 'issue',
        description: message,
        check_name: rule,
        fingerprint: createHash('sha256').update(`${key}\0${repeat}`).digest('hex').slice(0, 32),
        severity: severity === 'error' ? 'major' : 'minor',
        location: { path, lines: { begin: line, end: endLine } },
      };
    });
  });
  return jsonLine(issues);
}
