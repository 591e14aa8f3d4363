import type { Config } from '@kblint/core';

/** What MarkSpec's own check, format and lint commands expect. */
export default {
  extends: ['recommended'],
  rules: {
    'markspec-entry': 'error',
    'markspec-id': 'error',
    'markspec-reference': 'error',
    'markspec-modal': 'warn',
    'markspec-wording': 'warn',
    'markspec-term': 'warn',
    'markspec-suppression': 'warn',
  },
  formatters: {
    ulid: { frontmatter: false, entries: true },
    'markspec-attributes': true,
    'markspec-text': true,
  },
} satisfies Config;
