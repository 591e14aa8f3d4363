import { type Document, defineRule, plural, quote, RangeSet } from '@kblint/core';
import { dialectOf, isEscaped, span } from '@kblint/markdown';

/** `](a file.ext)`. The extension tells it from prose such as `[sic](or so)`. */
const SPACED_DESTINATION = /\]\(([^\s()<>[\]"'`{}]+(?: [^\s()<>[\]"'`{}]+)+)\)/g;
const FILE_NAME = /\.(?:md|mdx|adoc|iatf|xi|html|pdf|png|jpe?g|gif|svg|webp)(?:#|$)/i;
const LONGEST_LABEL = 200;
const DELIMITER_ROW_END = /\|\n(?<=-.{0,2}\|\n)/g;
const DELIMITER_ROW = /^[\s>]*\|(?: *:?-+:? *\|)+$/;

const plainText = (document: Document) => new RangeSet(document.nodes('text'));
const cellCount = (row: string) =>
  row
    .trimEnd()
    .replace(/^[\s>]*\||\\\||\|$/g, '')
    .split('|').length;

export default defineRule({
  name: 'unrendered-syntax',
  kind: 'document',
  languages: ['markdown'],
  description: 'What is written as a link or a table renders as one',
  create({ document, report }) {
    const { text } = document;

    function checkLinks(): void {
      for (const { 0: written, 1: path = '', index } of text.matchAll(SPACED_DESTINATION)) {
        const range = span(index + 1, index + written.length);
        if (!FILE_NAME.test(path) || isEscaped(text, index) || !document.view(plainText).contains(range)) continue;
        const from = Math.max(0, index - LONGEST_LABEL);
        const opening = from + text.slice(from, index).search(/\[[^[\]]*$/);
        if (opening < from || isEscaped(text, opening)) continue;
        report(range, `A space makes this link plain text; expected ${quote(path.replaceAll(' ', '%20'))}`);
      }
    }

    function checkTables(): void {
      for (const { index } of text.matchAll(DELIMITER_ROW_END)) {
        const row = document.lineAt(index);
        const header = document.line(row.number - 1);
        if (!header?.text.includes('|') || !DELIMITER_ROW.test(row.text)) continue;
        const [expected, found] = [cellCount(header.text), cellCount(row.text)];
        if (found === expected || row.block?.type !== 'paragraph' || !document.view(plainText).at(index)) continue;
        report(
          row,
          `Delimiter row has ${plural(found, 'cell')}, so this is no table; expected ${expected}, as in the header`,
        );
      }
    }

    return {
      document() {
        if (dialectOf(document.file).forgiving) return;
        checkLinks();
        checkTables();
      },
    };
  },
});
