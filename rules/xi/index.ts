import type { Rule } from '@kblint/core';
import codeBlock from './xi-code-block.ts';
import headingDepth from './xi-heading-depth.ts';
import indent from './xi-indent.ts';

export const xiRules: Rule[] = [codeBlock, headingDepth, indent];
