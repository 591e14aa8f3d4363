import { defineRule, quote } from '@kblint/core';
import { CONTENT_MARKER, INDEX_MARKER, isBalanced, layoutOf, type SavedLine } from '@kblint/iatf';

export default defineRule({
  name: 'iatf-structure',
  languages: ['iatf'],
  kind: 'document',
  description: 'A file has its declaration, its markers in order, and all content in sections',
  create: ({ document, report }) => ({
    document() {
      const layout = layoutOf(document);
      const { lines, declarations, indexMarkers, contentMarkers, sections, firstOutside } = layout;
      const [first] = lines as [SavedLine];
      const [index] = indexMarkers;
      const [content] = contentMarkers;
      const reportRepeats = ([original, ...repeats]: SavedLine[], marker: string) => {
        for (const line of repeats) report(line, `"${marker}" is also on line ${original?.number}; expected it once`);
      };

      if (document.source.lineEnding === '\r' && lines.length === 1) {
        report({ start: 0, end: 0 }, 'Lines end with CR alone, which IATF reads as one line; expected LF or CRLF');
        return;
      }
      if (declarations[0] !== first) report(first, `Line 1 is ${quote(document.slice(first))}; expected ":::IATF"`);
      reportRepeats(indexMarkers, INDEX_MARKER);
      reportRepeats(contentMarkers, CONTENT_MARKER);
      if (!content) {
        report(sections[0]?.open ?? first, `Found no "${CONTENT_MARKER}" line; expected one above the first section`);
        return;
      }
      if (index && index.number > content.number) {
        report(index, `INDEX comes after CONTENT; expected it above line ${content.number}`);
      }
      if (sections.length === 0) {
        report(content, 'CONTENT has no sections; expected at least one, from {#id} to {/id}', { minor: true });
      }
      if (firstOutside && isBalanced(layout) && !indexMarkers.concat(contentMarkers).includes(firstOutside)) {
        report(firstOutside, 'Text is outside every section; expected it between {#id} and {/id}');
      }
    },
  }),
});
