import type { Rule } from '@kblint/core';

export const asciidocRules: Rule[] = [];
