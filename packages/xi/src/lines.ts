import type { Document, Range } from '@kblint/core';

/** The spaces that make one level. */
export const STEP = 2;
export const MAX_DEPTH = 6;

export type LineKind = 'blank' | 'meta' | 'heading' | 'code' | 'paragraph' | 'text';

export interface Code {
  /** The offset of the pipe. */
  pipe: number;
  /** What stands between the braces. */
  meta?: string;
  text: string;
}

export interface XiLine extends Range {
  text: string;
  kind: LineKind;
  /** As written. */
  indent: string;
  /** The indent's width, with a tab as one step. */
  column: number;
  /** The mark that opens a paragraph, an item or a code line. */
  mark?: string;
  code?: Code;
  /** On a code line that carries a block on: the first line of that block. */
  blockStart?: XiLine;
}

const MARKS = '.*-#+!?';
const CODE_START = /\|(?:\{([^}]*)\})?(?: |$)/y;

const hasMarkAt = (text: string, at: number) => text[at + 1] === ' ' && MARKS.includes(text[at] as string);

/** The code on a line, if it has the shape of a code line. Its ending may still make it a heading. */
export function codeOf({ text, indent, start }: XiLine): Code | undefined {
  let at = indent.length;
  while (hasMarkAt(text, at)) at += 2;
  CODE_START.lastIndex = at;
  const match = CODE_START.exec(text);
  return match ? { pipe: start + at, meta: match[1], text: text.slice(CODE_START.lastIndex) } : undefined;
}

/** Whether a line would be a heading, given the right indent. */
export const isHeadingShaped = ({ text, indent }: XiLine): boolean =>
  text.endsWith(' .') && text.length > indent.length + 2;

/** Whether an indent is whole steps of spaces. */
export const hasSoundIndent = ({ indent }: XiLine): boolean => indent.length % STEP === 0 && !indent.includes('\t');

/** Whether the line holds `|{meta}` alone, so that its code has to follow. */
export const opensBlock = ({ code }: XiLine): boolean => code?.meta !== undefined && code.text.trim() === '';

export const depthOf = ({ column }: XiLine): number => Math.floor(column / STEP) + 1;

function kindOf(line: XiLine, isCode: boolean, previous: XiLine | undefined): LineKind {
  const { text, indent } = line;
  if (indent === text) return 'blank';
  // Elsewhere the ending decides, but `| cd .` in a block is surely code.
  if (isCode && previous?.kind === 'code') return 'code';
  if (indent === '' && text.endsWith(' @')) return 'meta';
  if (isHeadingShaped(line) && hasSoundIndent(line) && depthOf(line) <= MAX_DEPTH) return 'heading';
  if (isCode) return 'code';
  return hasMarkAt(text, indent.length) && text.trim().length > 1 ? 'paragraph' : 'text';
}

export function readLine(text: string, start: number, previous: XiLine | undefined): XiLine {
  const indent = /^[ \t]*/.exec(text)?.[0] ?? '';
  const column = indent.replaceAll('\t', ' '.repeat(STEP)).length;
  const line: XiLine = { start, end: start + text.length, text, kind: 'text', indent, column };
  const code = codeOf(line);
  line.kind = kindOf(line, code !== undefined, previous);
  if (line.kind !== 'code' && line.kind !== 'paragraph') return line;
  if (hasMarkAt(text, indent.length)) line.mark = text[indent.length];
  line.code = code;
  if (code && !line.mark && code.meta === undefined && previous?.code)
    line.blockStart = previous.blockStart ?? previous;
  return line;
}

export function readLines(text: string): XiLine[] {
  const lines: XiLine[] = [];
  for (const each of text.split('\n')) {
    const previous = lines.at(-1);
    lines.push(readLine(each, previous ? previous.end + 1 : 0, previous));
  }
  return lines;
}

/** A line without its indent and the white space that ends it. */
export const contentOf = ({ start, text, indent }: XiLine): Range => ({
  start: start + indent.length,
  end: start + Math.max(indent.length, text.trimEnd().length),
});

/** The classified lines of a Xi document. */
export const linesOf = (document: Document): readonly XiLine[] => (document.data as { lines: XiLine[] }).lines;
