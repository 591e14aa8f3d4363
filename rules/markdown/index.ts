import type { Rule } from '@kblint/core';
import { markdownlintRules } from './markdownlint-rules.ts';
import unclosedTag from './unclosed-tag.ts';
import undefinedFootnote from './undefined-footnote.ts';

export const markdownRules: Rule[] = [unclosedTag, undefinedFootnote, ...markdownlintRules];
