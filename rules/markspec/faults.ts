import { flag, type Range, type ReportDetails } from '@kblint/core';

/** One thing wrong with an entry, under MarkSpec's code for it. */
export interface EntryFault {
  code: string;
  range: Range;
  message: string;
}

export const entryFault = (code: string, range: Range, message: string): EntryFault => ({ code, range, message });

export const coded = (code: string, message: string): string => `${message} (MSL-${code})`;

export const STRICT = flag(false, "Report MarkSpec's warnings at the rule's level too");

const WARNINGS = ['P023', 'DEPRECATED-ATTR-001', 'P024', 'P025', 'R010', 'R085', 'L006', 'T004'];

/** What MarkSpec calls a warning stays one, whatever the rule's level. */
export const levelOf = (code: string, { strict }: { strict: boolean }): ReportDetails => ({
  minor: !strict && WARNINGS.includes(code),
});
