import { type Document, defineFormatter, type Edit, type Node, replacing } from '@kblint/core';
import { type Entry, entriesOf, isTidy, keywordEdits, matchesIn } from '@kblint/markspec';

/** Every item of the list changes, or it would fall into two lists. */
const dashes = (list: Node): Edit[] => list.children.map(({ start }) => ({ start, end: start + 1, text: '-' }));

const joinedTitle = (document: Document, { heading }: Entry): Edit[] =>
  matchesIn({ ...heading, text: document.slice(heading) }, /\s+/g)
    .filter(({ text }) => text.includes('\n'))
    .map((gap) => replacing(gap, ' '));

export default defineFormatter({
  name: 'markspec-text',
  description: 'Gives MarkSpec entries a dash, a title on one line, and lower-case keywords',
  languages: ['markdown'],
  create: ({ document, edit }) => ({
    document() {
      const entries = entriesOf(document)
        .filter(isTidy)
        .filter(({ legacy }) => !legacy);
      const lists = new Set(entries.flatMap(({ item }) => (item.marker === '-' ? [] : (item.parent as Node))));
      for (const list of lists) edit(dashes(list));
      for (const entry of entries) {
        const joins = joinedTitle(document, entry);
        if (joins.length > 0) edit(joins);
        const keywords = entry.cited ? [] : keywordEdits(document, entry);
        if (keywords.length > 0) edit(keywords, { unsafe: true });
      }
    },
  }),
});
