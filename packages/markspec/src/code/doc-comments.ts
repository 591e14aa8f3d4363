import { RangeSet } from '@kblint/core';
import type { Span } from '../attribute.ts';

/** This is a comment that may hold an entry. */
export interface Comment {
  /** These are its lines without the comment's marks. */
  lines: Span[];
  end: number;
}

const SCRIPT_FILE = /\.(?:[cm]?js|jsx|[cm]?ts|tsx)$/i;
const OTHER_FILE = /\.(?:rs|kts?|java|cs|[ch]|cc|hh|[ch]pp|[ch]xx)$/i;

/** Tells whether a file is in a language whose doc comments MarkSpec reads. */
export const hasDocComments = (path: string): boolean => SCRIPT_FILE.test(path) || OTHER_FILE.test(path);

const COMMENT = String.raw`\/\/.*|\/\*[^]*?(?:\*\/|$)`;
/** A run of plain characters is one step, so that a string of megabytes does not fill the matcher's stack. */
const opened = (mark: string, ends = '') => String.raw`${mark}[^${mark}\\${ends}]*(?:\\[^][^${mark}\\${ends}]*)*`;
const STRING = `${opened('"', '\n')}"?`;
/** This matches a pattern such as `/['"]/` where a value may start. Its quotes open no string. */
const PATTERN = String.raw`\/(?<=(?:[=(,:[!&|?>]|return)\s{0,40}\/)(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/[\\\n]){1,500}\/`;
/** These take comments and strings in turn, so that neither is looked for in the other. */
const SCRIPT_TOKEN = new RegExp(
  [COMMENT, PATTERN, STRING, `${opened("'", '\n')}'?`, `${opened('`')}\``].join('|'),
  'g',
);
const OTHER_TOKEN = new RegExp(
  String.raw`${COMMENT}|"""[^]*?(?:"""|$)|\br(#+)"[^]*?(?:"\1|$)|\bR"(\w*)\([^]*?(?:\)\2"|$)|${STRING}|'(?:\\.|[^'\\\n])'`,
  'g',
);

/** Returns the strings that span lines. A test may hold sample code in one. */
function longStrings(text: string, path: string): RangeSet {
  const tokens = Array.from(text.matchAll(SCRIPT_FILE.test(path) ? SCRIPT_TOKEN : OTHER_TOKEN));
  const strings = tokens.filter(([token]) => !token.startsWith('/') && token.includes('\n'));
  return new RangeSet(strings.map(({ 0: token, index }) => ({ start: index, end: index + token.length })));
}

/** Returns some lines without the mark at the start of each. */
export function linesWithout(mark: RegExp, text: string, from: number, to: number): Span[] {
  let start = from;
  return text
    .slice(from, to)
    .split('\n')
    .map((line) => {
      const cut = mark.exec(line)?.[0].length ?? 0;
      const span = { start: start + cut, end: start + line.length, text: line.slice(cut) };
      start += line.length + 1;
      return span;
    });
}

/** Yields a file's doc comments: blocks, and runs of `///` or `//!` in the languages that have those. */
export function* docComments(text: string, path: string): Iterable<Comment> {
  const opening = SCRIPT_FILE.test(path) ? /^[ \t]*\/(\*\*(?![*/]))/gm : /^[ \t]*\/(\/\/(?!\/)|\/!|\*\*(?![*/]))/gm;
  let strings: RangeSet | undefined;
  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    strings ??= longStrings(text, path);
    if (strings.at(match.index)) continue;
    const isBlock = match[1] === '**';
    const start = isBlock ? opening.lastIndex : match.index;
    const nextLine = match[1] === '/!' ? /[ \t]*\/\/!.*\n?/y : /[ \t]*\/\/\/.*\n?/y;
    let end = isBlock ? text.indexOf('*/', start) : start;
    if (end < 0) return;
    for (nextLine.lastIndex = end; !isBlock && nextLine.test(text); ) end = nextLine.lastIndex;
    opening.lastIndex = end;
    yield { lines: linesWithout(isBlock ? /^(?:[ \t]*\*)? ?/ : /^[ \t]*\/\/[/!] ?/, text, start, end), end };
  }
}
