import type { Rule } from '@kblint/core';
import { markdownlintRules } from './markdownlint-rules.ts';
import unclosedTag from './unclosed-tag.ts';
import undefinedFootnote from './undefined-footnote.ts';
import unrenderedSyntax from './unrendered-syntax.ts';

export const markdownRules: Rule[] = [unclosedTag, undefinedFootnote, unrenderedSyntax, ...markdownlintRules];
