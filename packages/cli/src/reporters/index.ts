import type { Report } from '@kblint/project';
import { compact } from './compact.ts';
import { json } from './json.ts';
import type { ReporterOptions } from './options.ts';
import { text } from './text/index.ts';

export const REPORTERS = {
  text,
  compact,
  json,
  markdownlint: async (report, options) => (await import('./markdownlint.ts')).markdownlint(report, options),
  'markdownlint-json': async (report, options) =>
    (await import('./markdownlint-json.ts')).markdownlintJson(report, options),
  github: async (report, options) => (await import('./github.ts')).github(report, options),
  sarif: async (report, options) => (await import('./sarif.ts')).sarif(report, options),
  gitlab: async (report, options) => (await import('./gitlab.ts')).gitlab(report, options),
  junit: async (report) => (await import('./junit.ts')).junit(report),
} satisfies Record<string, (report: Report, options: ReporterOptions) => string | Promise<string>>;

export const FORMATS = Object.keys(REPORTERS) as (keyof typeof REPORTERS)[];

export const FORMATS_WITH_FIXABLE: typeof FORMATS = ['text', 'json', 'github'];
