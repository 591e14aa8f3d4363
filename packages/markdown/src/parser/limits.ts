import { DocumentError, LIMITS, nestingError } from '@kblint/core';

const CONTAINER_MARKER = /[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])/y;
const FENCE = /^[ \t>]*(`{3,}(?=[^`]*$)|~{3,})/;
/** A blank line, a heading or a list item. */
const STARTS_BLOCK = /^[ \t>]*(?:$|(?:#{1,6}|[-+*]|\d{1,9}[.)])[ \t])/;

const count = (line: string, marks: RegExp) => line.match(marks)?.length ?? 0;

function containerDepth(line: string): number {
  let depth = 0;
  CONTAINER_MARKER.lastIndex = 0;
  while (CONTAINER_MARKER.test(line)) depth++;
  return depth;
}

/** Looks at few places: no stretch that long fits between two probes. */
function hasLongStretch(text: string): boolean {
  for (let start = 0; start + LIMITS.inlineMarks < text.length; ) {
    const blank = text.lastIndexOf('\n\n', start + LIMITS.inlineMarks);
    if (blank <= start) return true;
    start = blank;
  }
  return false;
}

function lineEndAfter(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function fenceEndAfter(text: string, offset: number, open: string): number {
  for (let at = text.indexOf(open, offset); at >= 0; ) {
    const end = lineEndAfter(text, at);
    if (FENCE.exec(text.slice(text.lastIndexOf('\n', at) + 1, end))?.[1]?.startsWith(open)) return end;
    at = text.indexOf(open, end);
  }
  return text.length;
}

/** Visits the lines outside fenced code, and those that open it. */
function eachLineOutsideFences(text: string, visit: (line: string, start: number) => void): void {
  for (let start = 0; start < text.length; ) {
    let end = lineEndAfter(text, start);
    const line = text.slice(start, end);
    visit(line, start);
    const open = FENCE.exec(line)?.[1];
    if (open) end = fenceEndAfter(text, end, open);
    start = end + 1;
  }
}

function marksError(start: number, mdx: boolean): DocumentError {
  const marks = mdx ? '"_", "{" and "<"' : '"_"';
  const message = `The paragraph is past the limit of ${LIMITS.inlineMarks} ${marks} marks; split it or ignore the file`;
  return new DocumentError('limit', message, { start, end: start });
}

/** From each `<a` and `{` of MDX that is not closed, the parser looks on for its end. */
class OpenTags {
  #withoutEnd = 0;
  #followsTag = false;
  /** For each open `{`, how many tags with an open `{` it lies in. */
  readonly #depths: number[] = [];

  startLine(line: string): void {
    if (this.#withoutEnd > 0 && STARTS_BLOCK.test(line)) this.#withoutEnd = 0;
  }

  read(line: string, start: number): void {
    let isInCode = false;
    for (const mark of line.match(/\\.|`+|<[A-Za-z]|=?\{|[>}]/g) ?? []) {
      if (mark.startsWith('`')) isInCode = !isInCode;
      else if (mark === '>') this.#withoutEnd = 0;
      else if (mark === '}') this.#close();
      // The parser follows an attribute's value even from within a code span.
      else if (mark === '={' || (mark === '{' && !isInCode)) this.#open(start);
      else if (mark.startsWith('<')) {
        this.#followsTag = true;
        if (++this.#withoutEnd > LIMITS.nestingDepth) throw nestingError(start);
      }
    }
  }

  get #depth(): number {
    return this.#depths.at(-1) ?? 0;
  }

  #open(start: number): void {
    const depth = this.#depth + Number(this.#followsTag);
    this.#depths.push(depth);
    this.#followsTag = false;
    if (depth <= LIMITS.expressionDepth) return;
    const message = `Tags and expressions are nested past the limit of ${LIMITS.expressionDepth} levels; close each "{" or ignore the file`;
    throw new DocumentError('limit', message, { start, end: start });
  }

  #close(): void {
    this.#followsTag = (this.#depths.pop() ?? 0) > this.#depth;
  }
}

const mayStallMdx = (text: string) =>
  text.length > LIMITS.inlineMarks || count(text, /<[A-Za-z]/g) > LIMITS.expressionDepth;

/** The parsers' time grows with the square of some marks, so a text with too many is refused before they start. */
export function checkLimits(text: string, mdx: boolean): void {
  if (!(mdx ? mayStallMdx(text) : hasLongStretch(text))) return;
  let paragraph = { start: 0, marks: 0 };
  const openTags = new OpenTags();
  let openExpressions = 0;
  const mayHaveTooManyMarks = text.length > LIMITS.inlineMarks;
  eachLineOutsideFences(text, (line, start) => {
    if (line.length > LIMITS.nestingDepth && containerDepth(line) > LIMITS.nestingDepth && /[^-*\s]/.test(line))
      throw nestingError(start);
    // Each row of a table is parsed on its own.
    if (paragraph.marks === 0) paragraph.start = start;
    else if (STARTS_BLOCK.test(line) || line.includes('|')) paragraph = { start, marks: 0 };
    if (mdx) openTags.startLine(line);
    if (!/[_{}<>]/.test(line)) return;
    if (mayHaveTooManyMarks) paragraph.marks += count(line, mdx ? /_+|[{<]/g : /_+/g);
    if (paragraph.marks > LIMITS.inlineMarks) throw marksError(paragraph.start, mdx);
    if (!mdx) return;
    openTags.read(line, start);
    // From each line that opens an expression, the parser looks for its end as far as the end of the file.
    if (/^[ \t>]*\{/.test(line)) openExpressions++;
    if (openExpressions > 0) openExpressions = Math.max(0, openExpressions - count(line, /\}/g));
    if (openExpressions > LIMITS.nestingDepth) throw nestingError(start);
  });
}
