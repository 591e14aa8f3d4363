import type { Config } from '@kblint/core';

/** Real defects only, and no taste. */
export default {
  rules: {
    // Every language
    'heading-increment': 'warn',

    // Links

    // Markdown

    // AsciiDoc

    // IATF

    // Xi
  },
  formatters: {},
} satisfies Config;
