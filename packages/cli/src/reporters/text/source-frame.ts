import { type Diagnostic, displayWidth } from '@kblint/core';
import { withoutCommands, withoutControls } from '../../terminal/output.ts';
import { paint } from '../../terminal/screen.ts';
import type { ReporterOptions } from '../options.ts';

const ELLIPSIS = '…';
/** How many columns before the range stay in view, at the least. */
const LEAD = 16;

const charactersOf = (text: string) => Array.from(text, (each) => (each === '\t' ? '    ' : withoutControls(each)));

/** As many of the characters as fit, with an ellipsis in place of the rest. */
function clip(characters: readonly string[], room: number): string[] {
  if (displayWidth(characters.join('')) <= room) return [...characters];
  let used = ELLIPSIS.length;
  const count = characters.findIndex((each) => {
    used += displayWidth(each);
    return used > room;
  });
  return [...characters.slice(0, count), ELLIPSIS];
}

/** Two lines, each after a line end: the part of a source line that fits the terminal, and a mark under the range. */
export function sourceFrame(text: string, diagnostic: Diagnostic, { color, width = 80 }: ReporterOptions): string {
  const { line, column, endLine, endColumn, severity, rule } = diagnostic;
  // A file that does not parse may be binary.
  if (text === '' || (rule === 'parse-error' && text.includes('\0'))) return '';
  const gutter = `${line}`.padStart(5);
  const room = Math.max(width - gutter.length - 3, 2 * LEAD);
  const start = Math.min(column - 1, text.length);
  const end = endLine > line ? text.length : Math.max(start, endColumn - 1);
  // A line may hold megabytes, of which no more than this can be in view.
  const reach = 4 * room;
  const [head, range, tail] = [
    text.slice(Math.max(0, start - reach), start),
    text.slice(start, Math.min(end, start + reach)),
    text.slice(end, end + reach),
  ].map(charactersOf) as [string[], string[], string[]];

  const rest = [...range, ...tail];
  const rangeWidth = displayWidth(range.join(''));
  const wanted = Math.min(displayWidth(rest.join('')), rangeWidth + LEAD);
  const headRoom = Math.max(LEAD, room - Math.max(1, wanted));
  const before = clip(head.reverse(), headRoom).reverse().join('');
  const left = room - displayWidth(before);
  const margin = (label: string) => paint(color, 'dim', `${label} |`);
  const shown = withoutCommands(`| ${before}${clip(rest, left).join('')}`).slice(1);
  const offset = displayWidth(withoutCommands(`| ${before}`)) - 1;
  const mark = paint(color, severity === 'error' ? 'red' : 'yellow', '^'.repeat(Math.min(rangeWidth, left) || 1));
  return `\n${margin(gutter)}${shown}\n${margin(' '.repeat(gutter.length))}${' '.repeat(offset)}${mark}`;
}
