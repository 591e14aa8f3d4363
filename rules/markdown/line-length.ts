import { count, defineRule, flag, isFrontmatter, type Line } from '@kblint/core';
import { span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';
import { isDefinitionLine, isLinkOnlyLine } from './shared/unwrappable-lines.ts';

const limitOption = (what: string) =>
  ({ type: 'integer', minimum: -1, description: `The limit in ${what}; by default \`line_length\`` }) as const;
const SPACE = /\s/g;

function canBreakAfter(text: string, limit: number): boolean {
  SPACE.lastIndex = limit - 1;
  return SPACE.test(text);
}

const isOneWord = (text: string) => !/\s/.test(text.slice(text.search(/[^#>\s]|$/)));

export default defineRule({
  name: 'line-length',
  ...markdownlint('MD013', 'line_length'),
  kind: 'line',
  description: 'Lines are not too long',
  options: {
    line_length: count(80, 'The most characters on a line; -1 for any number', -1),
    heading_line_length: limitOption('headings'),
    code_block_line_length: limitOption('code blocks'),
    code_blocks: flag(true, 'Check code blocks'),
    tables: flag(true, 'Check tables'),
    headings: flag(true, 'Check headings'),
    strict: flag(false, 'Report every long line'),
    stern: flag(false, 'Also report a line whose last word crosses the limit, unless that is its only word'),
  },
  create({ document, options, report }) {
    const { strict, stern } = options;
    const limitFrom = (length = options.line_length) => (length > 0 ? length : Infinity);
    const general = limitFrom();
    const inCode = options.code_blocks ? limitFrom(options.code_block_line_length) : Infinity;
    const inHeadings = options.headings ? limitFrom(options.heading_line_length) : Infinity;
    const inTables = options.tables ? general : Infinity;
    const least = Math.min(general, inCode, inHeadings);
    const limitOf = ({ block }: Line) =>
      block?.type === 'code'
        ? inCode
        : block?.type === 'heading'
          ? inHeadings
          : block?.type === 'table'
            ? inTables
            : general;
    function check(line: Line) {
      const { start, end, text } = line;
      const limit = limitOf(line);
      if (end - start <= limit || !(strict || (stern ? !isOneWord(text) : canBreakAfter(text, limit)))) return;
      if (isFrontmatter(line.block) || isDefinitionLine(document, line) || (!strict && isLinkOnlyLine(document, line)))
        return;
      report(span(start + limit, end), `Line is ${end - start} characters long; expected at most ${limit}`);
    }
    return { document: () => document.linesLongerThan(least).forEach(check) };
  },
});
