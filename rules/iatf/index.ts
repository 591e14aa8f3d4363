import type { Rule } from '@kblint/core';

export const iatfRules: Rule[] = [];
