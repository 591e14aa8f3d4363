import { count, defineFormatter, isFrontmatter, type Line } from '@kblint/core';
import { skipSpaceBack } from '@kblint/markdown';

const trailingSpaceStart = ({ text, start }: Line) => start + skipSpaceBack(text, text.length);

export default defineFormatter({
  name: 'whitespace',
  description: 'Removes trailing spaces and surplus blank lines, and ends the file with one line end',
  covers: ['no-trailing-spaces', 'no-multiple-blanks', 'single-trailing-newline'],
  options: {
    blank_lines: count(1, 'How many blank lines may stand in a row', 1),
  },
  create({ document, options, edit }) {
    const { text, lines } = document;
    const { lineEnd, collapsesBlankLines } = document.language.write ?? {};
    const isGap = (line: Line) => collapsesBlankLines && !line.block && trailingSpaceStart(line) === line.start;

    const trim = (line: Line) => {
      const start = trailingSpaceStart(line);
      if (start === line.end || !lineEnd) return;
      const kept = lineEnd(document, { start, end: line.end });
      if (kept !== text.slice(start, line.end)) edit({ start, end: line.end, text: kept });
    };

    /** Shortens the blank lines from one index up to another. None stay at either end of the file. */
    const closeGap = (from: number, to: number) => {
      // In the first line, a thematic break would open front matter.
      const isEdge = to === lines.length || (from === 0 && lines[to]?.block?.type !== 'thematicBreak');
      const kept = isEdge ? from : Math.min(from + options.blank_lines, to);
      for (let index = from; index < kept; index++) trim(lines[index] as Line);
      const start = lines[kept]?.start ?? text.length;
      const end = lines[to]?.start ?? text.length;
      if (start < end) edit({ start, end, text: '' });
    };

    return {
      document() {
        let gapStart = 0;
        lines.forEach((line, index) => {
          if (isGap(line)) return;
          if (gapStart < index) closeGap(gapStart, index);
          gapStart = index + 1;
          trim(line);
        });
        if (gapStart < lines.length) closeGap(gapStart, lines.length);
        // As for `single-trailing-newline`, front matter alone is no text to end.
        else if (text !== '' && !text.endsWith('\n') && !isFrontmatter(lines.at(-1)?.block))
          edit({ start: text.length, end: text.length, text: '\n' });
      },
    };
  },
});
