import type { Rule } from '@kblint/core';
import encoding from './encoding.ts';
import headingIncrement from './heading-increment.ts';

export const commonRules: Rule[] = [encoding, headingIncrement];
