import type { Rule } from '@kblint/core';

export const markspecRules: Rule[] = [];
