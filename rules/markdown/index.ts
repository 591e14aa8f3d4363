import type { Rule } from '@kblint/core';

export const markdownRules: Rule[] = [];
