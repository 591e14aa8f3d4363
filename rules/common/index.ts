import type { Rule } from '@kblint/core';
import encoding from './encoding.ts';
import forbiddenContent from './forbidden-content.ts';
import frontmatterSyntax from './frontmatter-syntax.ts';
import headingIncrement from './heading-increment.ts';
import mergeConflict from './merge-conflict.ts';
import requiredContent from './required-content.ts';
import unterminatedBlock from './unterminated-block.ts';

export const commonRules: Rule[] = [
  encoding,
  frontmatterSyntax,
  headingIncrement,
  mergeConflict,
  unterminatedBlock,
  requiredContent,
  forbiddenContent,
];
