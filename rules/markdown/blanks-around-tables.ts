import { defineRule } from '@kblint/core';
import { checkBlanksAround } from './shared/blanks-around.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'blanks-around-tables',
  ...markdownlint('MD058', 'table'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'Tables have blank lines around them',
  create: (context) => ({ table: (node) => checkBlanksAround(context, node, 'Table') }),
});
