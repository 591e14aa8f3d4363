import type { Config } from '@kblint/core';

/** Real defects only, and no taste. */
export default {
  rules: {
    // Every language
    'heading-increment': 'warn',

    // Links
    'broken-link': 'error',
    'broken-anchor': 'error',
    'ambiguous-link': 'warn',
    'unresolved-include': 'error',
    'circular-include': 'error',
    'duplicate-id': 'error',

    // Markdown

    // AsciiDoc

    // IATF

    // Xi
  },
  formatters: { 'heading-levels': true, 'list-numbering': true, whitespace: true },
} satisfies Config;
