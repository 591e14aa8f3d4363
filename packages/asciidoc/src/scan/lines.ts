import type { Range } from '@kblint/core';

/** A line, or the part of one that lies in a table cell. Like Asciidoctor, it leaves out trailing white space. */
export interface SourceLine extends Range {
  text: string;
}

export function splitLines(source: string, from = 0, to = source.length): SourceLine[] {
  const lines: SourceLine[] = [];
  let start = from;
  for (const whole of source.slice(from, to).split('\n')) {
    let length = whole.length;
    while (whole[length - 1] === ' ' || whole[length - 1] === '\t') length--;
    lines.push({ start, end: start + length, text: whole.slice(0, length) });
    start += whole.length + 1;
  }
  return lines;
}

/** The rest of a line from a column on, without the white space that starts it. */
export function restOf({ start, end, text }: SourceLine, column: number): SourceLine {
  const rest = text.slice(column).replace(/^[ \t]+/, '');
  return { start: Math.max(start, end - rest.length), end, text: rest };
}

/** From the first of some lines or nodes to the last. There must be one. */
export const spanOf = (parts: readonly Range[]): Range => ({
  start: (parts[0] as Range).start,
  end: (parts.at(-1) as Range).end,
});

export class LineReader {
  index = 0;

  constructor(readonly lines: readonly SourceLine[]) {}

  peek(ahead = 0): SourceLine | undefined {
    return this.lines[this.index + ahead];
  }

  /** Call it only when `peek` has shown a line. */
  next(): SourceLine {
    return this.lines[this.index++] as SourceLine;
  }

  takeWhile(accepts: (text: string) => boolean): SourceLine[] {
    const from = this.index;
    for (let line = this.peek(); line && accepts(line.text); line = this.peek()) this.index++;
    return this.lines.slice(from, this.index);
  }

  /** Returns whether there were any. */
  skipBlankLines(): boolean {
    return this.takeWhile((text) => text === '').length > 0;
  }
}
