import { defineRule, plural, quote } from '@kblint/core';
import { isEscaped, readerOf, span } from '@kblint/markdown';

/** `[text](a file.ext)`. The extension tells it from prose such as `[sic](or so)`. */
const SPACED_LINK = /\[[^[\]\n]*\]\(([^\s()<>[\]"'`{}]+(?: [^\s()<>[\]"'`{}]+)+)\)/g;
const SPACED_DESTINATION = /\]\([^\s()]+ [^"]/;
const FILE_NAME = /\.(?:md|mdx|adoc|iatf|xi|html|pdf|png|jpe?g|gif|svg|webp)(?:#|$)/i;
const DELIMITER_ROW = /^[\s>]*\|(?: *:?-+:? *\|)+ *$/;

const cellCount = (row: string) => row.replace(/^[\s>]*\||\|\s*$|\\\|/g, '').split('|').length;

export default defineRule({
  name: 'unrendered-syntax',
  kind: 'token',
  languages: ['markdown'],
  description: 'What is written as a link or a table renders as one',
  create({ document, report }) {
    const { text } = document;
    if (
      !(text.includes('\n|') || text.includes(' |\n') || SPACED_DESTINATION.test(text)) ||
      readerOf(document.file).forgiving
    )
      return {};

    function checkLinks(source: string, offset: number): void {
      for (const { 0: written, 1: path = '', index } of source.matchAll(SPACED_LINK)) {
        const start = offset + index;
        if (!FILE_NAME.test(path) || isEscaped(text, start)) continue;
        const message = `A space in the destination makes this plain text; expected ${quote(path.replaceAll(' ', '%20'))}`;
        if (!isEscaped(text, start + written.indexOf(']'))) report(span(start, start + written.length), message);
      }
    }

    function checkTable(firstLine: number, lastLine: number): void {
      for (let number = firstLine + 1; number <= lastLine; number++) {
        const [header, row] = [document.line(number - 1), document.line(number)];
        if (!header?.text.includes('|') || !row || !DELIMITER_ROW.test(row.text)) continue;
        const [expected, found] = [cellCount(header.text), cellCount(row.text)];
        if (found === expected) continue;
        const message = `Delimiter row has ${plural(found, 'cell')}, which makes the table plain text; expected ${expected}, as in the header`;
        report(row, message);
        return;
      }
    }

    return {
      text(node) {
        if (node.value.includes('](')) checkLinks(document.slice(node), node.start);
        if (node.value.includes('\n|')) checkTable(node.line, node.endLine);
      },
    };
  },
});
