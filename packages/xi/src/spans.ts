import { lastAtOrBefore, matchAt, type Range } from '@kblint/core';

export interface Span extends Range {
  kind: 'url' | 'code' | 'special' | 'brackets' | 'accent' | 'parameter';
}

const OPENER = /[|[`{]/g;
const DELIMITER = /[|\]`}\s]/g;
const URL_START = /https?:\/\//y;
const ROLE = /\S(?:\([^(){}]*\))?(?:\}| \S)/y;

/** Reads the spans of one line. It looks delimiters up, so that a line of unclosed openers is not scanned for each. */
class SpanReader {
  /** All white space is listed under the space. */
  readonly #offsets: Record<string, number[]> = { '|': [], ']': [], '`': [], '}': [], ' ': [] };

  constructor(private readonly text: string) {
    for (const { 0: delimiter, index } of text.matchAll(DELIMITER)) this.#list(delimiter.trim() || ' ').push(index);
  }

  #list(delimiter: string): number[] {
    return this.#offsets[delimiter] as number[];
  }

  /** Where a delimiter next stands after an offset, or `Infinity`. */
  #next(delimiter: string, after: number): number {
    const offsets = this.#list(delimiter);
    return offsets[lastAtOrBefore(offsets, after, Number) + 1] ?? Infinity;
  }

  /** The closing delimiter, if there is text before it and no space just inside. */
  #tightClose(delimiter: string, open: number): number | undefined {
    const close = this.#next(delimiter, open);
    if (close === Infinity || close === open + 1) return undefined;
    return /\s/.test(`${this.text[open + 1]}${this.text[close - 1]}`) ? undefined : close;
  }

  /** The last pipe of the word that goes on after an offset, if there is text before it. */
  #lastPipeOfWord(after: number): number | undefined {
    const pipes = this.#list('|');
    const pipe = pipes[lastAtOrBefore(pipes, this.#next(' ', after), Number)] as number;
    return pipe > after + 1 ? pipe : undefined;
  }

  #codeClose(open: number): number | undefined {
    const metaEnd = this.#next('}', open);
    if (this.text[open + 1] !== '{' || metaEnd === Infinity || metaEnd === open + 2) return undefined;
    const pipe = this.#next('|', metaEnd);
    return this.#lastPipeOfWord(metaEnd) ?? (pipe < Infinity && pipe > metaEnd + 1 ? pipe : undefined);
  }

  #parameterClose(open: number): number | undefined {
    const close = this.#tightClose('}', open);
    return close && (close < this.#next(' ', open) || matchAt(ROLE, this.text, open + 1)) ? close : undefined;
  }

  spanAt(start: number): Span | undefined {
    const span = (kind: Span['kind'], close: number | undefined) =>
      close === undefined || close === Infinity ? undefined : { kind, start, end: close + 1 };
    switch (this.text[start]) {
      case '[':
        return span('brackets', this.#tightClose(']', start));
      case '`':
        return span('accent', this.#tightClose('`', start));
      case '{':
        return span('parameter', this.#parameterClose(start));
      default:
        if (matchAt(URL_START, this.text, start + 1)) return span('url', this.#next('|', start));
        return (
          span('code', this.#codeClose(start)) ??
          span('special', this.#lastPipeOfWord(start) ?? this.#tightClose('|', start))
        );
    }
  }
}

/** The spans in a stretch of one line. They do not nest, and the leftmost wins. */
export function spansIn(source: string, { start, end }: Range): Span[] {
  const text = source.slice(start, end);
  const spans: Span[] = [];
  let reader: SpanReader | undefined;
  let done = 0;
  for (const { index } of text.matchAll(OPENER)) {
    if (index < done) continue;
    reader ??= new SpanReader(text);
    const span = reader.spanAt(index);
    if (!span) continue;
    spans.push({ kind: span.kind, start: start + span.start, end: start + span.end });
    done = span.end;
  }
  return spans;
}
