import type { Config } from '@kblint/core';

/** `recommended` and a house style close to Prettier's, all of which `--fix` brings about. */
export default {
  extends: 'recommended',
  // Only rules that no formatter's options can contradict. `kblint format --check` tests for the rest.
  rules: {
    'blanks-around-headings': 'warn',
    'no-multiple-blanks': 'warn',
    'no-multiple-space-atx': 'warn',
    'no-trailing-spaces': 'warn',
    'single-trailing-newline': 'warn',
  },
  formatters: {
    'blank-lines': true,
    bullets: true,
    emphasis: true,
    fences: true,
    headings: true,
    'list-indentation': true,
    tables: true,
    'thematic-breaks': true,
    toc: true,
  },
} satisfies Config;
