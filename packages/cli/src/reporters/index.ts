import type { Report } from '@kblint/project';
import { compact } from './compact.ts';
import { json } from './json.ts';
import { text } from './text.ts';

export interface ReporterOptions {
  color: boolean;
}

export type Reporter = (report: Report, options: ReporterOptions) => string | Promise<string>;

export const REPORTERS = {
  text,
  compact,
  json,
} satisfies Record<string, Reporter>;

export const FORMATS = Object.keys(REPORTERS) as (keyof typeof REPORTERS)[];
