import { withoutCommands } from './output.ts';
import visibleWidth from './visible-width.ts';

/** In less room than this, the terminal's own wrapping reads better. */
const LEAST_ROOM = 24;

/** Puts as many printable pieces on each line as fit. A longer one, such as an address, stays whole. */
export function fillLines([first = '', ...rest]: readonly string[], width = Infinity): string[] {
  const lines = [first];
  let column = visibleWidth(first);
  for (const piece of rest) {
    const needed = visibleWidth(piece);
    const fits = column + 1 + needed <= width;
    lines.push(fits ? `${lines.pop()} ${piece}` : withoutCommands(piece));
    column = fits ? column + 1 + needed : needed;
  }
  return lines;
}

export const wrapWords = (text: string, width: number): string[] =>
  width < LEAST_ROOM || visibleWidth(text) <= width ? [text] : fillLines(text.split(' '), width);

/** Terms, each beside its meaning. A term that would leave the meanings too little room gets a line of its own. */
export function definitions(rows: readonly (readonly [string, string])[], width = Infinity): string {
  const fitting = rows.map(([term]) => visibleWidth(term)).filter((each) => each <= width * 0.45);
  const indent = Math.max(0, ...fitting) + 4;
  const lineEnd = `\n${' '.repeat(indent)}`;
  const lines = rows.map(([term, meaning]) => {
    const gap = indent - 2 - visibleWidth(term);
    return `  ${term}${gap < 2 ? lineEnd : ' '.repeat(gap)}${wrapWords(meaning, width - indent).join(lineEnd)}\n`;
  });
  return lines.join('');
}
