import {
  count,
  type Document,
  defineRule,
  flag,
  isFrontmatter,
  type Line,
  plural,
  RangeSet,
  replacing,
} from '@kblint/core';
import { commentRanges, inlineVerbatim, isCodeContent, span, whitespaceToKeep } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';
import { notableLines } from './shared/notable-lines.ts';

const listItems = (document: Document) => new RangeSet(document.nodes('listItem'));

export default defineRule({
  name: 'no-trailing-spaces',
  ...markdownlint('MD009', 'whitespace'),
  kind: 'line',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'Lines do not end with white space',
  options: {
    br_spaces: count(2, 'This many spaces are allowed, as a line break; below 2, none are'),
    code_blocks: flag(false, 'Check code blocks too'),
    list_item_empty_lines: flag(false, 'Allow white space on the lines within a list item'),
    strict: flag(false, 'Allow `br_spaces` only where they do break a line'),
  },
  create({ document, options, report }) {
    const allowed = options.br_spaces < 2 ? 0 : options.br_spaces;
    const breaksLine = ({ block, end }: Line) =>
      block?.type === 'paragraph' && end < block.end && !document.view(inlineVerbatim).at(end);
    function check(line: Line) {
      const found = line.text.length - line.text.trimEnd().length;
      if (found === allowed && (!options.strict || breaksLine(line))) return;
      if (isFrontmatter(line.block) || (!options.code_blocks && isCodeContent(document, line))) return;
      if (options.list_item_empty_lines && document.view(listItems).at(line.start)) return;
      if (document.view(commentRanges).at(line.end)) return;
      const range = span(line.end - found, line.end);
      const needed = whitespaceToKeep(document, range);
      const keepsBreak = needed === '  ' && allowed > 0 && breaksLine(line);
      const unsafe = (needed !== '' && !keepsBreak) || /[^ \t]/.test(document.slice(range));
      const fix = replacing(range, keepsBreak ? ' '.repeat(allowed) : '');
      const expected = allowed > 0 && found !== allowed ? `0 or ${allowed}` : '0';
      report(range, `Line ends with ${plural(found, 'space')}; expected ${expected}`, { fix, unsafe });
    }
    return { document: () => document.view(notableLines).endingInSpace.forEach(check) };
  },
});
