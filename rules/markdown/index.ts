import type { Rule } from '@kblint/core';
import { markdownlintRules } from './markdownlint-rules.ts';

export const markdownRules: Rule[] = [...markdownlintRules];
