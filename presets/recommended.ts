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
    'link-image-reference-definitions': ['warn', { lenient: true }],
    'no-empty-links': ['warn', { lenient: true }],
    'no-missing-space-atx': ['warn', { lenient: true }],
    'no-reversed-links': ['error', { lenient: true }],
    'no-space-in-emphasis': ['warn', { lenient: true }],
    'reference-links-images': ['error', { lenient: true }],
    'table-column-count': ['error', { lenient: true }],

    // AsciiDoc

    // IATF

    // Xi
  },
  formatters: { 'heading-levels': true, 'list-numbering': true, whitespace: true },
} satisfies Config;
