import { defineRule, isVerbatim, quote } from '@kblint/core';
import { commentRanges, isSpace } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-missing-space-closed-atx',
  ...markdownlint('MD020', 'headings', 'atx_closed', 'spaces'),
  kind: 'line',
  fix: 'unsafe',
  description: 'A closed heading has a space inside its hashes on both sides',
  create: ({ document, report }) => ({
    line(line) {
      if (line.text[0] !== '#' || isVerbatim(line.block)) return;
      const [, opening, inner = '', closing] = /^(#+)([^#]+(?:(?<=\\)#)?)(#+)$/.exec(line.text.trimEnd()) ?? [];
      const title = inner.trim();
      if (title === '' || title.endsWith('\\') || (isSpace(inner[0]) && isSpace(inner.at(-1)))) return;
      if (document.view(commentRanges).at(line.start)) return;
      const text = `${opening} ${title} ${closing}`;
      report(line, `The hashes touch the heading's text; expected ${quote(text)}`, {
        fix: { start: line.start, end: line.end, text },
      });
    },
  }),
});
