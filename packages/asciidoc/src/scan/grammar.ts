// What a single line can be. Lines come without trailing white space.

export const WORD = String.raw`\p{Alphabetic}\p{N}\p{Pc}`;
/** An explicit id. It may hold attribute references, which are expanded once the book is known. */
export const ID = String.raw`[\p{Alphabetic}_:{][${WORD}\-:.{}]*`;

/** Stands before a macro's name. After a backslash it is text, and after a word the end of some extension's name. */
export const MACRO_START = String.raw`(?<!\\|[A-Za-z\d][_-]?)`;

export const ADMONITIONS: ReadonlySet<string> = new Set(['NOTE', 'TIP', 'IMPORTANT', 'WARNING', 'CAUTION']);
export const ADMONITION_LABEL = /^(NOTE|TIP|IMPORTANT|WARNING|CAUTION):[ \t]/;
export const ATTRIBUTE_ENTRY = new RegExp(String.raw`^:(!?[${WORD}][^:]*):(?:[ \t](.*))?$`, 'u');
export const BLOCK_ANCHOR = new RegExp(String.raw`^\[\[(${ID})(?:,(.+))?\]\]$`, 'u');
/** `xref::a.adoc[]` is an inline macro whose target starts with a colon. */
export const BLOCK_MACRO = /^(?!xref:)([a-z][\w-]*)::((?:[^\s[][^[]*)?)\[(.*)\]$/;
export const BREAK = /^(?:'{3,}|<{3,}| {0,3}([-*_])( *)\1\2\1)$/;
const ATTRIBUTE_LIST = new RegExp(String.raw`^\[(?:[${WORD}.#%{,"'].*)?\]$`, 'u');

export const isAttributeLine = (text: string): boolean =>
  text[0] === '[' && (ATTRIBUTE_LIST.test(text) || BLOCK_ANCHOR.test(text));
export const isBlockTitle = (text: string): boolean => /^\.\.?[^ \t.]/.test(text);
export const isLineComment = (text: string): boolean => text.startsWith('//') && text[2] !== '/';
export const isIndented = (text: string): boolean => text[0] === ' ' || text[0] === '\t';

export interface Directive {
  name: 'include' | 'ifdef' | 'ifndef' | 'ifeval' | 'endif';
  target: string;
  /** What stands between the brackets. */
  argument: string;
}

/** A line that the preprocessor takes away before blocks are read. */
export function directiveOf(text: string): Directive | undefined {
  if (!text.endsWith(']')) return undefined;
  const match = /^(include)::([^\s[][^[]*)(?<!\s)\[|^(ifn?def|ifeval|endif)::([^\s[]*)\[/.exec(text);
  if (!match) return undefined;
  const name = (match[1] ?? match[3]) as Directive['name'];
  return { name, target: match[2] ?? match[4] ?? '', argument: text.slice(match[0].length, -1) };
}

const DELIMITED_KINDS = {
  '-': 'listing',
  '.': 'literal',
  '=': 'example',
  '*': 'sidebar',
  _: 'quote',
  '+': 'passthrough',
  '/': 'comment',
} as const;

export interface Delimiter {
  kind: (typeof DELIMITED_KINDS)[keyof typeof DELIMITED_KINDS] | 'open' | 'table' | 'fenced';
  /** The line that ends the block. */
  closer: string;
}

export function delimiterOf(text: string): Delimiter | undefined {
  if (text === '--') return { kind: 'open', closer: text };
  if (/^```(?!`)/.test(text)) return { kind: 'fenced', closer: '```' };
  if (/^[|,:!]={3,}$/.test(text)) return { kind: 'table', closer: text };
  if (!/^(?:-{4,}|\.{4,}|={4,}|\*{4,}|_{4,}|\+{4,}|\/{4,})$/.test(text)) return undefined;
  return { kind: DELIMITED_KINDS[text[0] as keyof typeof DELIMITED_KINDS], closer: text };
}

/** The `=` or `#` signs of a one-line title. */
export const titleMarkerOf = (text: string): string | undefined => /^(={1,6}|#{1,6})[ \t]/.exec(text)?.[1];

/** The depth of a title that is underlined by the next line, or 0. */
export function underlinedDepth(text: string, underline = ''): number {
  if (Math.abs(text.length - underline.length) > 1 || !/^(?:=+|-+|~+|\^+|\++)$/.test(underline)) return 0;
  return text[0] !== '.' && /[\p{Alphabetic}\p{N}]/u.test(text) ? '=-~^+'.indexOf(underline[0] as string) + 1 : 0;
}

export interface ListMarker {
  kind: 'unordered' | 'ordered' | 'callout' | 'description';
  /** Equal for the items of one list. */
  family: string;
  text: string;
  column: number;
}

/** A list's numbers and letters all stand for the first. */
const familyOf = (marker: string) =>
  marker
    .replace(/\d+/, '1')
    .replace(/^[a-z]\./, 'a.')
    .replace(/^[A-Z]\./, 'A.')
    .replace(/^[ivx]+\)/, 'i)')
    .replace(/^[IVX]+\)/, 'I)');

export function listMarkerOf(line: string): ListMarker | undefined {
  const callout = /^<(?:\d+|\.)>(?=[ \t])/.exec(line);
  if (callout) return { kind: 'callout', family: '<>', text: callout[0], column: 0 };
  const column = line.search(/[^ \t]/);
  const rest = line.slice(column);
  const item = /^(?:(-|\*+|•)|\.+|\d+\.|[a-zA-Z]\.|[IVXivx]+\))(?=[ \t])/.exec(rest);
  if (item) return { kind: item[1] ? 'unordered' : 'ordered', family: familyOf(item[0]), text: item[0], column };
  const term = isLineComment(line) ? null : /(?!^)(?::{2,4}|;;)(?=$|[ \t])/.exec(rest);
  return term ? { kind: 'description', family: term[0], text: term[0], column: column + term.index } : undefined;
}
