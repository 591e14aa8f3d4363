/** Offsets into a document's text, in UTF-16 units. `end` is exclusive. */
export interface Range {
  start: number;
  end: number;
}

/** A range with its lines and columns, which start at 1. */
export interface Place extends Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Replaces a range of `document.text`. Write `\n` for a line end; the file's own ending is put in its place. */
export interface Edit extends Range {
  text: string;
}

export const replacing = ({ start, end }: Range, text: string): Edit => ({ start, end, text });

/** Returns where a global pattern matches a text that starts at the offset `base`. */
export const matchRanges = (text: string, pattern: RegExp, base = 0): Range[] =>
  Array.from(text.matchAll(pattern), ({ 0: { length }, index }) => ({
    start: base + index,
    end: base + index + length,
  }));

/** The index of the last item that starts at or before `value`, or -1. */
export function lastAtOrBefore<Item>(items: readonly Item[], value: number, startOf: (item: Item) => number): number {
  let low = -1;
  let high = items.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (startOf(items[middle] as Item) <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const startOf = ({ start }: Range): number => start;

export const byPosition = (a: Range, b: Range): number => a.start - b.start || a.end - b.end;

/** Applies edits that do not overlap, in any order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted(byPosition)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** @internal Leaves out what an edit would only write again, so that the fewest bytes are touched. */
export function trimEdit({ start, end, text }: Edit, source: string): Edit {
  const shorter = Math.min(end - start, text.length);
  let head = 0;
  let tail = 0;
  while (head < shorter && source[start + head] === text[head]) head++;
  while (head + tail < shorter && source[end - tail - 1] === text[text.length - tail - 1]) tail++;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}

const NEARBY_LINES = 4;

/**
 * A file's text, twice: as saved, and with every line end made `\n`. Parsers and rules see only the second, so the way
 * a file was saved cannot change a result, and edits are carried back to the first.
 */
export class Source {
  readonly text: string;
  #lineStarts: number[] | undefined;
  #lastLine = 0;

  constructor(readonly original: string) {
    this.text = original.includes('\r') ? original.replace(/\r\n?/g, '\n') : original;
  }

  get lineStarts(): readonly number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const { text } = this;
    const starts = [0];
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
    this.#lineStarts = starts;
    return starts;
  }

  lineAt(offset: number): number {
    const starts = this.#lineStarts ?? this.lineStarts;
    // Most look-ups are for the line of the one before, or for one soon after it.
    let low = this.#lastLine;
    let high = starts.length - 1;
    if ((starts[low] as number) > offset) low = 0;
    else if (low + NEARBY_LINES < high && (starts[low + NEARBY_LINES] as number) > offset)
      high = low + NEARBY_LINES - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle - 1;
    }
    this.#lastLine = low;
    return low + 1;
  }

  columnAt(offset: number): number {
    return offset - (this.lineStarts[this.lineAt(offset) - 1] as number) + 1;
  }

  place({ start, end }: Range): Place {
    const starts = this.lineStarts;
    const line = this.lineAt(start);
    const endLine = line === starts.length || end < (starts[line] as number) ? line : this.lineAt(end);
    const column = start - (starts[line - 1] as number) + 1;
    return { start, end, line, column, endLine, endColumn: end - (starts[endLine - 1] as number) + 1 };
  }

  /** The line ending that the file uses most. */
  get lineEnding(): string {
    if (this.original === this.text) return '\n';
    const counts = new Map<string, number>();
    for (const [ending] of this.original.matchAll(/\r\n?|\n/g)) counts.set(ending, (counts.get(ending) ?? 0) + 1);
    return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
  }

  /** The same edits as offsets into `original`, with the file's own line ending. */
  originalEdits(edits: readonly Edit[]): readonly Edit[] {
    if (this.original === this.text) return edits;
    const pairs = Array.from(this.original.matchAll(/\r\n/g), (match, count) => match.index - count);
    const shift = (offset: number) => offset + lastAtOrBefore(pairs, offset - 1, (at) => at) + 1;
    const { lineEnding } = this;
    return edits.map(({ start, end, text }) => ({
      start: shift(start),
      end: shift(end),
      text: text.replace(/\r\n?|\n/g, lineEnding),
    }));
  }

  apply(edits: readonly Edit[]): Source {
    return new Source(applyEdits(this.original, this.originalEdits(edits)));
  }
}
