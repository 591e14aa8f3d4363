import { defineRule } from '@kblint/core';
import { checkEmphasisStyle, EMPHASIS_STYLE } from './shared/emphasis-style.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'emphasis-style',
  ...markdownlint('MD049', 'emphasis'),
  kind: 'token',
  fix: 'safe',
  description: 'Emphasis uses one marker',
  options: { style: EMPHASIS_STYLE },
  create: (context) => ({ emphasis: checkEmphasisStyle(context, 'Emphasis') }),
});
