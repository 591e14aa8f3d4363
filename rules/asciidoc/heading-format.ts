import { scanOf } from '@kblint/asciidoc';
import { defineRule, quote, replacing } from '@kblint/core';
import { opensTopParagraph } from './prose.ts';

/** Names such as `iOS`, `kblint.json` and `image:` have no other spelling. */
const LOWER_CASE_WORD = /^\p{Ll}[\p{Ll}\p{M}'’-]*(?=[,:;!?]?(?:\s|$))/u;

export default defineRule({
  name: 'heading-format',
  codes: { asciidoc: 'HEAD002' },
  languages: ['asciidoc'],
  kind: 'hybrid',
  fix: 'unsafe',
  description: 'A title has a space after its equals signs, and starts with a capital',
  create: ({ document, report }) => ({
    line(line) {
      const marker = opensTopParagraph(line) && /^={1,6}(?=[\p{L}\p{N}])/u.exec(line.text)?.[0];
      if (!marker) return;
      const end = line.start + marker.length;
      const fix = { start: end, end, text: ' ' };
      report(line, `Found no space after ${quote(marker)}; expected one, or the line is not a title`, { fix });
    },
    document() {
      for (const { text } of scanOf(document).titles) {
        const word = LOWER_CASE_WORD.exec(document.slice(text))?.[0];
        if (!word) continue;
        const range = { start: text.start, end: text.start + word.length };
        const capitalised = word.replace(/^./u, (letter) => letter.toUpperCase());
        const fix = replacing(range, capitalised);
        report(range, `The title starts with ${quote(word)}; expected ${quote(capitalised)}`, { fix, minor: true });
      }
    },
  }),
});
