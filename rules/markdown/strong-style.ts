import { defineRule } from '@kblint/core';
import { checkEmphasisStyle, EMPHASIS_STYLE } from './shared/emphasis-style.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'strong-style',
  ...markdownlint('MD050', 'emphasis'),
  kind: 'token',
  fix: 'safe',
  description: 'Strong emphasis uses one marker',
  options: { style: EMPHASIS_STYLE },
  create: (context) => ({ strong: checkEmphasisStyle(context, 'Strong emphasis') }),
});
