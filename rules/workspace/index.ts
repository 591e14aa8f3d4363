import type { Rule } from '@kblint/core';

export const workspaceRules: Rule[] = [];
