import { defineFormatter } from '@kblint/core';
import { catalogueFor, entriesOf, normalisedTrailer } from '@kblint/markspec';

export default defineFormatter({
  name: 'markspec-attributes',
  description: 'Indents, recases, splits and sorts the attributes of MarkSpec entries',
  languages: ['markdown'],
  changes: 'generated',
  covers: ['markspec-entry'],
  create({ document, workspace, edit }) {
    const displayIdOf = (ulid: string) => {
      const catalogue = catalogueFor(workspace, document.file);
      const name = catalogue.find(ulid)?.displayId ?? '';
      // The ULID stays unless the display id reads back as one value that names the same entry.
      const isClear = ![ulid, name].some((each) => catalogue.isRepeated(each)) && /^[^\s,[\]@\\]+$/.test(name);
      return isClear ? name : undefined;
    };
    return {
      document() {
        for (const entry of entriesOf(document)) {
          const normalised = normalisedTrailer(document, entry, displayIdOf);
          if (normalised) edit(normalised);
        }
      },
    };
  },
});
