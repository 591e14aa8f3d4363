import type { Span } from './attribute.ts';

/** The `[DISPLAY_ID]` that opens an entry. */
export interface Head {
  /** Without the brackets, and without the `@` of a citation. Empty if a bracket is not closed. */
  displayId: Span;
  closed: boolean;
  /** It is written `[@key]`. */
  citation: boolean;
  /** Prose can open with brackets too. This is one word, and stands by itself. */
  plausible: boolean;
  /** The offset after the closing bracket. */
  end: number;
}

/** Task boxes with any editor's marks, footnotes, callouts and wiki links. */
const OTHER_SYNTAX = /^\[(?:[^\p{L}\p{N}\]]\]|[xX]\]|[\^![])/u;

/** Reads the start of an entry's first paragraph. */
export function readHead({ text, start }: Span): Head | undefined {
  if (!text.startsWith('[') || OTHER_SYNTAX.test(text)) return undefined;
  const close = text.indexOf(']');
  const citation = text[1] === '@';
  const from = citation ? 2 : 1;
  const id = close < 0 ? '' : text.slice(from, close);
  const next = close < 0 ? '' : text.charAt(close + 1);
  if (next === '(' || next === '[') return undefined;
  return {
    displayId: { start: start + from, end: start + from + id.length, text: id },
    closed: close >= 0,
    citation,
    plausible: close < 0 ? /^\[\S*[\d_]/.test(text) : !/\s/.test(id) && next.trim() === '',
    end: start + Math.max(close + 1, from),
  };
}
