import { defineFormatter, flag } from '@kblint/core';
import { entriesOf, stamper } from '@kblint/markspec';
import { newUlid } from './new-ulid.ts';
import { stampFrontmatter } from './stamp-frontmatter.ts';

export default defineFormatter({
  name: 'ulid',
  description: 'Gives a ULID to what has no id yet',
  languages: ['markdown'],
  changes: 'id',
  covers: ['markspec-id'],
  options: {
    frontmatter: flag(true, 'Stamp the front matter of each document'),
    key: { type: 'string', minLength: 1, default: 'id', description: 'The front matter key that holds the id' },
    entries: flag(false, 'Stamp each MarkSpec entry'),
  },
  create: ({ document, options, edit }) => ({
    document() {
      const stamp = options.frontmatter && stampFrontmatter(document, options.key);
      if (stamp) edit(stamp);
      const stamps = options.entries ? entriesOf(document).flatMap((entry) => stamper(document, entry) ?? []) : [];
      for (const stampEntry of stamps) edit(stampEntry(newUlid()));
    },
  }),
});
