import { defineRule, quote } from '@kblint/core';
import { indentedTags, layoutOf } from '@kblint/iatf';

const closeTag = (id: string) => quote(`{/${id}}`);

export default defineRule({
  name: 'iatf-section-tags',
  languages: ['iatf'],
  kind: 'document',
  description: 'Every section is closed, in the reverse order of opening',
  create: ({ document, report }) => ({
    document() {
      const { strayTags, allSections } = layoutOf(document);
      for (const { id, line, expected } of strayTags) {
        const message = expected
          ? `Found ${closeTag(id)}; expected ${closeTag(expected.id)} for the section opened on line ${expected.open.number}`
          : `Found ${closeTag(id)} where no section is open; expected ${quote(`{#${id}}`)} above it`;
        report(line, message);
      }
      for (const { id, open, close } of allSections) {
        if (!close) report(open, `Section ${quote(id)} is still open at the end of the file; expected ${closeTag(id)}`);
      }
      for (const { id, line } of indentedTags(document)) {
        const message = `Found ${quote(`{#${id}}`)} indented, so the INDEX leaves its section out; expected it at the start of the line`;
        report(line, message, { minor: true });
      }
    },
  }),
});
