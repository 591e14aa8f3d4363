import type { Rule } from '@kblint/core';

export const xiRules: Rule[] = [];
