import { defineRule, replacing } from '@kblint/core';
import { skipRun, skipSpace, skipSpaceBack, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-space-in-code',
  ...markdownlint('MD038', 'whitespace', 'code'),
  kind: 'token',
  fix: 'unsafe',
  description: 'Code spans do not start or end with a space',
  create: ({ document, report }) => ({
    inlineCode(node) {
      const code = node.value.trim();
      if (code.length === node.value.length || code === '') return;
      const { text } = document;
      const lines = node.value.split('\n').filter(Boolean);
      const fence = skipRun(text, node.start) - node.start;
      const inner = span(node.start + fence, node.end - fence);
      // One space on both sides is padding, which is not shown and keeps backticks apart from the fence.
      const isPadded = /[ \n]/.test(text[inner.start] as string) && /[ \n]/.test(text[inner.end - 1] as string);
      const needsPadding = code.startsWith('`') || code.endsWith('`');
      const allowed = (character: string | undefined) => (character === '`' && !isPadded ? 1 : 0);
      const [first = '', last = ''] = [lines[0], lines.at(-1)];
      const starts = first.trim() !== '' && first.length - first.trimStart().length > allowed(code[0]);
      const ends = last.trim() !== '' && last.length - last.trimEnd().length > allowed(code.at(-1));

      const source = document.slice(inner);
      const from = inner.start + source.indexOf(code[0] as string);
      const to = inner.start + source.trimEnd().length;
      const leading = span(skipSpaceBack(text, from, inner.start), from);
      const trailing = span(to, skipSpace(text, to));
      const fix = [leading, trailing].map((range) => replacing(range, needsPadding ? ' ' : ''));
      if (starts) report(leading, 'Code span starts with a space; expected none', { fix });
      if (ends) report(trailing, 'Code span ends with a space; expected none', { fix });
    },
  }),
});
