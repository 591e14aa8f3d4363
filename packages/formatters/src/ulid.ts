import { defineFormatter } from '@kblint/core';
import { stampEntries } from './stamp-entries.ts';
import { stampFrontmatter } from './stamp-frontmatter.ts';

export default defineFormatter({
  name: 'ulid',
  description: 'Gives a ULID to what has no id yet',
  languages: ['markdown'],
  changes: 'id',
  covers: ['markspec-id'],
  options: {
    frontmatter: { type: 'boolean', default: true, description: 'Stamp the front matter of each document' },
    key: { type: 'string', minLength: 1, default: 'id', description: 'The front matter key that holds the id' },
    entries: { type: 'boolean', default: false, description: 'Stamp each MarkSpec entry' },
  },
  create: ({ document, options, edit }) => ({
    document() {
      const stamp = options.frontmatter && stampFrontmatter(document, options.key);
      if (stamp) edit(stamp);
      if (options.entries) for (const entryStamp of stampEntries(document)) edit(entryStamp);
    },
  }),
});
