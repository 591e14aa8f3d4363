import type { Config } from '@kblint/core';

/** Real defects only, and no taste. */
export default {
  rules: {
    // Every language
    'frontmatter-syntax': 'error',
    'heading-increment': ['warn', { sections_only: true, lenient: true }],
    'merge-conflict': 'error',
    'unterminated-block': 'error',

    // Links
    'broken-link': 'error',
    'broken-anchor': 'error',
    'ambiguous-link': 'warn',
    'unresolved-include': 'error',
    'circular-include': 'error',
    'duplicate-id': 'error',
    'undefined-footnote': 'error',

    // Markdown
    'link-image-reference-definitions': ['warn', { lenient: true }],
    'no-empty-links': ['warn', { lenient: true }],
    'no-missing-space-atx': ['warn', { lenient: true }],
    'no-reversed-links': ['error', { lenient: true }],
    'no-space-in-emphasis': ['warn', { lenient: true }],
    'reference-links-images': ['error', { lenient: true }],
    'table-column-count': ['error', { lenient: true }],
    'unrendered-syntax': 'warn',

    // AsciiDoc
    'asciidoctor-warning': 'warn',
    'section-level': 'warn',
    'markdown-syntax': 'warn',

    // IATF
    'iatf-structure': 'error',
    'iatf-section-tags': 'error',
    'iatf-nesting-depth': 'error',
    'iatf-self-reference': 'error',
    'iatf-index': 'error',

    // Xi
    'xi-indent': 'error',
    'xi-heading-depth': 'error',
    'xi-code-block': 'error',
  },
  formatters: {
    'heading-levels': { sections_only: true },
    'link-titles': true,
    'list-numbering': true,
    whitespace: true,
    'iatf-index': true,
  },
  overrides: [
    // Unwritten pages are normal in a wiki. A skipped level may be a slip in the heading or in all that is under it.
    { files: ['*.xi'], rules: { 'broken-link': 'warn' }, formatters: { 'heading-levels': false } },
  ],
} satisfies Config;
