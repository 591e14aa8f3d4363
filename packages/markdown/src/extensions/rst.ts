import { addDirective, type Line, linesOf, nameAt, roleLinks, type SphinxText } from './sphinx.ts';

// This reads as much of reStructuredText as the link graph needs.

/** This fits `- `, `* - `, `1. ` and `(a) `. */
const BULLETS = /^(?:(?:[-*+•]|\(?(?:\d+|#|[a-z])[.)]) +)+/;
/** This fits `.. note:: Text` and `.. |logo| image:: logo.png`. */
const DIRECTIVE = /^\.\. +(?:\|[^|]+\| +)?(\w[\w:.+-]*?) ?::(?: +|$)/;
/** This fits `.. _soil:`, but no target with an address after it. */
const LABEL = /^\.\. +_(?:`([^`]+)`|(.+)):$/;
const FOOTNOTE = /^\.\. +\[[^\]\s]+\](?: |$)/;
const COMMENT = /^\.\.(?: |$)/;
const OPTION = /^:([\w-]+):(?: +(.*))?$/;
const UNDERLINE = /^([!-/:-@[-`{-~])\1*$/;
/** This fits an inline literal, or text in backticks with any role before it. */
const INLINE = /``[\s\S]+?``(?!`)|(?<![\w\\`])(?::([\w:+.-]{1,40}):)?`([^`\s][^`]*)`/g;
/** The body of these directives is no reStructuredText. */
const HOLDS_CODE =
  /code|^(?:math|raw|mermaid|graphviz|(?:di)?graph|uml|plot|i?python3?|doctest|test\w+|jupyter-\w+|prompt|highlight|productionlist|toctree|autosummary|ifconfig|jinja|.*example.*)$/;

const rest = ({ text, start, indent }: Line, from: number): Line => ({
  text: text.slice(from),
  start: start + from,
  indent: indent + from,
});

/** Returns a title as it is shown, without roles and emphasis. */
const plainTitle = (text: string) => text.replace(/:[\w:]+:(?=`)|`_+|[`*]|\\(?=.)/g, '');

class Scanner {
  readonly found: SphinxText = { links: [], names: [], includes: [], globs: [] };
  readonly #lines: Line[];
  #next = 0;

  constructor(
    private readonly text: string,
    private readonly start: number,
  ) {
    this.#lines = linesOf(text, start);
    for (let line = this.#lines[0]; line; line = this.#lines[this.#next]) {
      this.#next++;
      if (line.text !== '') this.#block(line);
    }
  }

  /** Returns the lines that come next, for as long as they pass a test. */
  #ahead(passes: (line: Line) => boolean): Line[] {
    let end = this.#next;
    while (end < this.#lines.length && passes(this.#lines[end] as Line)) end++;
    return this.#lines.slice(this.#next, end);
  }

  #indentedUnder(line: Line): Line[] {
    return this.#ahead(({ text, indent }) => text === '' || indent > line.indent);
  }

  #block(whole: Line): void {
    const below = this.#lines[this.#next];
    const isUnderlined = below && UNDERLINE.test(below.text) && below.text.length >= Math.min(4, whole.text.length);
    if (isUnderlined && below.indent <= whole.indent && !COMMENT.test(whole.text)) {
      this.found.names.push(nameAt(whole, 'title', plainTitle(whole.text)));
      this.#roles(whole, whole);
      this.#next++;
      return;
    }
    const line = rest(whole, BULLETS.exec(whole.text)?.[0].length ?? 0);
    const [, quoted, label = quoted] = LABEL.exec(line.text) ?? [];
    const [opening, name] = DIRECTIVE.exec(line.text) ?? [];
    if (opening && name) this.#directive(name.toLowerCase(), line, rest(line, opening.length));
    else if (label) this.found.names.push(nameAt(line, 'label', label.replaceAll('\\', '')));
    else if (COMMENT.test(line.text) && !FOOTNOTE.test(line.text)) {
      // Two dots before a blank line end a block, and take nothing with them.
      if (line.text !== '..' || below?.text) this.#next += this.#indentedUnder(line).length;
    } else if (line.text.startsWith('>>>')) this.#next += this.#ahead(({ text }) => text !== '').length;
    else if (line.text === '::' || !UNDERLINE.test(line.text)) this.#paragraph(line);
  }

  #directive(name: string, line: Line, argument: Line): void {
    const block = this.#indentedUnder(line);
    const blank = block.findIndex(({ text }) => text === '');
    const head = blank < 0 ? block : block.slice(0, blank);
    const options = new Map<string, string>();
    for (const { text } of head) {
      const [, key, value = ''] = OPTION.exec(text) ?? [];
      if (key) options.set(key, value);
    }
    const body = block.slice(options.size > 0 ? head.length : 0);
    addDirective({ name, argument, options, body }, this.found);
    if (HOLDS_CODE.test(name)) this.#next += block.length;
    else this.#roles(argument, argument);
  }

  #paragraph(first: Line): void {
    const others = this.#ahead(({ text, indent }) => text !== '' && indent === first.indent && !COMMENT.test(text));
    const last = others.at(-1) ?? first;
    this.#next += others.length;
    this.#roles(first, last);
    if (last.text.endsWith('::')) this.#next += this.#indentedUnder(last).length;
  }

  #roles(first: Line, last: Line): void {
    const text = this.text.slice(first.start - this.start, last.start + last.text.length - this.start);
    for (const { 0: all, 1: role, 2: content = '', index } of text.matchAll(INLINE)) {
      // In a table, a line end within a role has other cells on both sides of it.
      if (!role || /[|+]\s*\n|\S {2,}\S.*\n|\n.*\S {2,}\S/.test(content)) continue;
      this.found.links.push(...roleLinks(role, content, first.start + index + all.length - content.length - 1));
    }
  }
}

/**
 * Returns the links and names of reStructuredText that stands at `start`. A link to a file that is no page, such as an
 * image or an include, is optional: it follows a move, and gets no report.
 */
export function readRst(text: string, start = 0): SphinxText {
  const { found } = new Scanner(text, start);
  for (const link of found.links.filter(({ syntax }) => syntax === 'directive')) {
    link.optional = true;
    if (link.kind === 'include') link.kind = 'link';
  }
  return found;
}
