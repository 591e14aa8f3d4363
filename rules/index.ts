import type { Rule } from '@kblint/core';
import { asciidocRules } from './asciidoc/index.ts';
import { commonRules } from './common/index.ts';
import { iatfRules } from './iatf/index.ts';
import { markdownRules } from './markdown/index.ts';
import { markspecRules } from './markspec/index.ts';
import { workspaceRules } from './workspace/index.ts';
import { xiRules } from './xi/index.ts';

export const rules: Rule[] = [
  ...commonRules,
  ...markdownRules,
  ...asciidocRules,
  ...iatfRules,
  ...xiRules,
  ...workspaceRules,
  ...markspecRules,
];

export { type LinkTally, tallyLinks } from './workspace/link-checks.ts';
