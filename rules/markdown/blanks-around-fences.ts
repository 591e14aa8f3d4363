import { closest, defineRule, flag } from '@kblint/core';
import { fenceParts, isSeparator, neighbourLine } from '@kblint/markdown';
import { checkBlanksAround } from './shared/blanks-around.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'blanks-around-fences',
  ...markdownlint('MD031', 'code', 'blank_lines'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'Fenced code has blank lines around it',
  options: { list_items: flag(true, 'Check code in lists too') },
  create: (context) => ({
    code(node) {
      const { document, options } = context;
      if (!node.fenced || (!options.list_items && closest(node, 'list'))) return;
      // A block without a closing fence takes the blank line below it for its own.
      const endsBlank =
        !isSeparator(neighbourLine(document, node, 'below')) &&
        !fenceParts(document, node).closing &&
        isSeparator(document.lineAt(node.end));
      checkBlanksAround(context, node, 'Code block', endsBlank ? ['above'] : undefined);
    },
  }),
});
