import { closest, defineRule } from '@kblint/core';
import { checkBlanksAround } from './shared/blanks-around.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'blanks-around-lists',
  ...markdownlint('MD032', 'bullet', 'ul', 'ol', 'blank_lines'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'Lists have blank lines around them',
  create: (context) => ({
    list(node) {
      if (!closest(node, 'list')) checkBlanksAround(context, node, 'List');
    },
  }),
});
