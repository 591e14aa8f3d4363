import { flag, type Range, type ReportDetails } from '@kblint/core';

/** One thing wrong with an entry, under MarkSpec's code for it. */
export interface EntryFault {
  code: string;
  range: Range;
  message: string;
  /** The profile makes it a warning or an error, whatever its code. */
  minor?: boolean;
}

export const entryFault = (code: string, range: Range, message: string): EntryFault => ({ code, range, message });

export const coded = (code: string, message: string): string =>
  `${message} (${code.startsWith('PROFILE-') ? '' : 'MSL-'}${code})`;

export const STRICT = flag(false, "Report MarkSpec's warnings at the rule's level too");

const WARNINGS = 'P023 DEPRECATED-ATTR-001 P024 P025 R010 R081 R085 A005 L006 L007 L008 L009 T004 T014 B060 B069'.split(
  ' ',
);

/** What MarkSpec calls a warning stays one, whatever the rule's level. */
export const levelOf = (
  code: string,
  { strict }: { strict: boolean },
  minor = WARNINGS.includes(code),
): ReportDetails => ({
  minor: !strict && minor,
});
