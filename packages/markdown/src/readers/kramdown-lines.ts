// The lines at which kramdown starts or ends a block. Each pattern is sticky, and is tried at the start of a line.

const SPAN_ELEMENTS =
  `a abbr acronym b big bdo br button cite code del dfn em i img input ins kbd label mark option q rb rbc
  rp rt rtc ruby samp select small span strong sub sup tt u var`.split(/\s+/);

/** Any other element, known or not, is a block. */
export const isSpanElement = (name: string): boolean => SPAN_ELEMENTS.includes(name);

const anyOf = (...patterns: RegExp[]) => new RegExp(patterns.map(({ source }) => source).join('|'), 'y');

export const BLANK_LINES = /(?:[ \t]*\n)+/y;
export const END_MARKER = /\^[ \t]*\n/y;
export const ATTRIBUTE_LINE = / {0,3}\{:(?![:/])[^}]+\}[ \t]*\n/y;
export const INDENTED_LINE = /(?:\t| {4})[ \t]*\S.*\n/y;
export const FENCE = / {0,3}(`{3,}|~{3,})[ \t]*(\S*)[ \t]*\n/y;
export const QUOTE = / {0,3}> ?/y;
export const HASH_HEADING = /(#{1,6})[ \t]+(\S.*)\n/y;
export const UNDERLINED_HEADING = / {0,3}(\S.*)\n([-=])[-=]*[ \t]*\n/y;
export const BREAK = / {0,3}([-*_])(?:[ \t]*\1){2,}[ \t]*\n/y;
export const ITEM = /( {0,3})([-+*]|\d+\.|:)(?=[ \t|])(.*\n)/y;
export const FOOTNOTE = / {0,3}\[\^(\w[\w-]*)\]:(.*\n)/y;
export const DEFINITION = / {0,3}(\*?)\[([^\]\n]+)\]:(.*\S.*)\n/y;
export const FORMULA = / {0,3}\$\$((?:[^$]|\$(?!\$))*)\$\$[ \t]*\n/y;
export const PIPED_LINE = /(?:\||.*[^\\\n]\|).*\n/y;

const HTML_LINE = new RegExp(` {0,3}</?(?!(?:${SPAN_ELEMENTS.join('|')}|script)\\b)[A-Za-z_]`);
const END = /(?![\s\S])/;

/** What must follow a table or a formula. */
export const BOUNDARY = anyOf(BLANK_LINES, END_MARKER, ATTRIBUTE_LINE, END);
/** A line that cannot lazily continue a quote, an item or even indented code. */
export const LAZY_END = anyOf(BOUNDARY, HTML_LINE);
export const PARAGRAPH_END = anyOf(LAZY_END, ITEM, /#{1,6}[ \t]/, QUOTE, / {0,3}[`~]{3}/);
