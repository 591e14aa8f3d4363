import { printable } from '../terminal/output.ts';
import type { Cell } from './csv.ts';

/** Markup, and what starts a bare link. An underscore inside a word is neither, and ids are full of them. */
const MARKUP = /[\\`*[\]<>|&~$#{}@]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\/\/)|(?<=www)\./giu;

/** Markdown that shows this text as it is, after the start of a line. */
export const literal = (text: string): string => printable(text).replace(MARKUP, '\\$&');

/** The first row is the header. An empty cell shows a dash. */
export function markdownTable([header = [], ...rows]: readonly (readonly Cell[])[]): string {
  const line = (cells: readonly Cell[]) => `| ${cells.map((cell) => literal(String(cell)) || '—').join(' | ')} |\n`;
  return [header, header.map(() => '---'), ...rows].map(line).join('');
}
