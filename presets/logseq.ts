import type { Config } from '@kblint/core';

/** The outline is a page's structure, a heading's level is only its size, and the app lays out the file at each save. */
export default {
  extends: ['recommended'],
  flavor: 'logseq',
  rules: { 'heading-increment': 'off' },
  formatters: { 'heading-levels': false, 'list-numbering': false, whitespace: false },
  ignore: ['**/logseq/bak', '**/logseq/version-files'],
} satisfies Config;
