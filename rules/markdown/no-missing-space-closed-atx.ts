import { defineRule, quote } from '@kblint/core';
import { isSpace } from '@kblint/markdown';
import { hashLines } from './shared/headings.ts';
import { markdownlint } from './shared/metadata.ts';

const CLOSED = /^(#+)([^#]+(?:(?<=\\)#)?)(#+)$/;

export default defineRule({
  name: 'no-missing-space-closed-atx',
  ...markdownlint('MD020', 'headings', 'atx_closed', 'spaces'),
  kind: 'line',
  fix: 'unsafe',
  description: 'A closed heading has a space inside its hashes on both sides',
  create: ({ document, report }) => ({
    document() {
      for (const line of document.view(hashLines)) {
        const written = line.text.trimEnd();
        const [, opening, inner = '', closing] = (written.endsWith('#') && CLOSED.exec(written)) || [];
        const title = inner.trim();
        if (title === '' || title.endsWith('\\') || (isSpace(inner[0]) && isSpace(inner.at(-1)))) continue;
        const text = `${opening} ${title} ${closing}`;
        report(line, `The hashes touch the heading's text; expected ${quote(text)}`, {
          fix: { start: line.start, end: line.end, text },
        });
      }
    },
  }),
});
