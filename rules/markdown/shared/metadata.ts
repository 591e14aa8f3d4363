import { flag } from '@kblint/core';

/** What every rule taken over from markdownlint declares. */
export const markdownlint = (code: string, ...tags: string[]) => ({
  codes: { markdown: code },
  tags,
  languages: ['markdown'],
});

/** kblint's own addition, which lets `recommended` use a rule without its false alarms. */
export const lenient = (description: string) => flag(false, description);
