import { defineRule, flag, quote, words } from '@kblint/core';
import { span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'fenced-code-language',
  ...markdownlint('MD040', 'code', 'language'),
  kind: 'token',
  description: 'Fenced code names its language',
  options: {
    allowed_languages: words([], 'If not empty, the only languages that may be named'),
    language_only: flag(false, 'Allow nothing after the language'),
  },
  create: ({ document, options: { allowed_languages: allowed, language_only }, report }) => ({
    code({ fenced, lang, meta, start }) {
      if (!fenced) return;
      const complain = (message: string) => report(span(start, document.lineAt(start).end), message);
      if (!lang) complain('Code block names no language; expected one, or "text"');
      else if (allowed.length > 0 && !allowed.includes(lang))
        complain(`Code block is in ${quote(lang)}; expected ${allowed.join(' or ')}`);
      if (language_only && meta) complain(`${quote(meta)} follows the language; expected the language alone`);
    },
  }),
});
