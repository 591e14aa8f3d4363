import type { Rule } from '@kblint/core';
import encoding from './encoding.ts';
import forbiddenContent from './forbidden-content.ts';
import headingIncrement from './heading-increment.ts';
import requiredContent from './required-content.ts';

export const commonRules: Rule[] = [encoding, headingIncrement, requiredContent, forbiddenContent];
