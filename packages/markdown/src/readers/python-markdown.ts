import { type Block, type BlockReader, block, countLabels, DEEPEST, definitionBlocks } from './block.ts';
import { alignmentBlock, rowBlock, splitAtPipes } from './cells.ts';
import { PLACEHOLDER, Stash } from './python-stash.ts';

// Python-Markdown cuts a page at its blank lines, and tries each kind of block on each piece, in a fixed order. It is
// read here with the extensions that sites commonly have.

/** The lines between two blank ones. */
interface Piece {
  lines: string[];
  blanksAbove: number;
}

const INDENT = '    ';
const BODY_HEAD = /^(?:!!! ?[\w-]+(?: +[\w-]+)*(?: +".*")?|\?\?\?\+? ?(?=.*\S)[\w -]*(?: ".*")?|===[!+]{0,2} +".*") *$/;
const FORMULA = /^(?:\$\$[\s\S]+\$\$|\\\[[\s\S]+\\\]|\\begin\{[\s\S]+\\end\{[a-z]+\*?\}) *$/;
const BREAK = /^ {0,3}([-*_])(?: {0,2}\1){2,} *$/;
const ITEM = /^ {0,3}(\d+\.|[-+*]) +(.*)/;
const NESTED_ITEM = /^ {4,7}(?:\d+\.|[-+*]) /;
const DESCRIPTION = /^ {0,3}: {1,3}(.*)/;
const QUOTE = /^ {0,3}> ?/;
const FOOTNOTE = /^ {0,3}\[\^([^\]]*)\]: *(.*)/;
const DEFINITION = /^ {0,3}(\*?)\[([^[\]]*)\]: *(\S+(?: +(?:".*"|'.*'|\(.*\)))?|(?<=\*\[.*).*) *$/;

const isIndented = (line = '') => line.startsWith(INDENT);
const outdent = (lines: readonly string[]) => lines.map((line) => (isIndented(line) ? line.slice(4) : line));

const blankLines = (count: number) => new Array<string>(count).fill('');

function lastItemOf({ children }: Block): Block | undefined {
  const list = children.at(-1);
  return list?.name === 'list' || list?.name === 'descriptions' ? list.children.at(-1) : undefined;
}

/** The indented lines at the start, without their indentation, and the rest. */
function splitIndented(lines: readonly string[]): [string[], string[]] {
  const end = lines.findIndex((line) => !isIndented(line));
  return end < 0 ? [outdent(lines), []] : [outdent(lines.slice(0, end)), lines.slice(end)];
}

function piecesOf(lines: readonly string[]): Piece[] {
  const pieces: Piece[] = [];
  let blanksAbove = 0;
  for (const line of lines) {
    const last = pieces.at(-1);
    if (/^ *$/.test(line)) blanksAbove++;
    else if (last && blanksAbove === 0) last.lines.push(line);
    else {
      pieces.push({ lines: [line], blanksAbove });
      blanksAbove = 0;
    }
  }
  return pieces;
}

function tableOf(lines: readonly string[]): Block | undefined {
  const [header = '', delimiter = '', ...body] = lines.map((line) => line.trim());
  if (!header.includes('|') || !/^[-|: ]+$/.test(delimiter)) return undefined;
  const hasBorder = (row: string) => /^\||(?<!\\)\|$/.test(row);
  const cellsOf = (row: string) => splitAtPipes(hasBorder(header) ? row.replace(/^\||(?<!\\)\|$/g, '') : row);
  const { length } = cellsOf(header);
  if (cellsOf(delimiter).length !== length || (length === 1 && ![header, delimiter, ...body].every(hasBorder))) {
    return undefined;
  }
  const rows = [header, ...body].map((row) => rowBlock(cellsOf(row).slice(0, length)));
  return block('table', { children: [alignmentBlock(cellsOf(delimiter)), ...rows] });
}

/** Reads a piece into a parent. Returns the lines that it leaves for the next turn, or nothing if the piece is not its kind. */
type Step = (lines: string[], parent: Block, piece: Piece) => string[] | undefined;

class Page {
  readonly #stash = new Stash();
  readonly #mentions: ReadonlyMap<string, number>;
  /** The lines of the piece that a paragraph ends, with any code that was cut out of them. */
  readonly #uncut = new Map<Block | undefined, string>();
  #depth = 0;
  /** Each turn scans its piece anew, so a long piece of many blocks is given up on. */
  #linesToScan: number;

  constructor(private readonly text: string) {
    this.#mentions = countLabels(text);
    this.#linesToScan = 10_000 + 4 * text.length;
  }

  read(): Block[] {
    return this.#readWithHtml(this.#stash.takeFences(this.text));
  }

  #readWithHtml(text: string): Block[] {
    const root = block('root');
    this.#depth++;
    const rest = this.#depth > DEEPEST ? text : this.#stash.takeHtml(text, (content) => this.#readWithHtml(content));
    this.#fill(root, rest.split('\n'));
    this.#depth--;
    return root.children;
  }

  #fill(parent: Block, source: readonly string[]): void {
    this.#depth++;
    for (const piece of piecesOf(source)) {
      while (piece.lines.length > 0) {
        piece.lines = this.#turn(piece, parent);
        piece.blanksAbove = 0;
      }
    }
    this.#depth--;
  }

  #turn(piece: Piece, parent: Block): string[] {
    const { lines } = piece;
    this.#linesToScan -= lines.length;
    if (this.#depth > DEEPEST || this.#linesToScan < 0) return this.#add(parent, this.#asWritten('unread', lines));
    for (const step of this.#steps) {
      const rest = step(lines, parent, piece);
      if (rest) return rest;
    }
    return this.#paragraphs(lines, parent);
  }

  #add(parent: Block, child: Block | undefined, rest: string[] = []): string[] {
    if (child) parent.children.push(child);
    return rest;
  }

  #asWritten(name: string, lines: readonly string[]): Block {
    return block(name, { literal: this.#stash.restore(lines.join('\n')) });
  }

  /** A step for a kind of block that may start on any line of a piece. What stands above it is read by itself. */
  #anywhere(pattern: RegExp, read: (match: RegExpExecArray, below: string[], parent: Block) => string[]): Step {
    return (lines, parent) => {
      const index = lines.findIndex((line) => pattern.test(line));
      if (index < 0) return undefined;
      this.#fill(parent, lines.slice(0, index));
      return read(pattern.exec(lines[index] as string) as RegExpExecArray, lines.slice(index + 1), parent);
    };
  }

  readonly #steps: Step[] = [
    this.#anywhere(BODY_HEAD, ([head], below, parent) => {
      const [body, rest] = splitIndented(below);
      const container = block('body', { literal: head.trimEnd() });
      this.#fill(container, body);
      return this.#add(parent, container, rest);
    }),
    (lines, parent, piece) => (isIndented(lines[0]) ? this.#indented(lines, parent, piece) : undefined),
    (lines, parent) =>
      FORMULA.test(lines.join('\n')) ? this.#add(parent, this.#asWritten('formula', lines)) : undefined,
    (lines, parent) => {
      const table = tableOf(lines);
      return table && this.#add(parent, table);
    },
    this.#anywhere(/^(#{1,6})(.*)(?<!\\)$/, ([, hashes = '', text = ''], below, parent) => {
      const prose = text.replace(/(?<![\\#])#+$/, '').trim();
      return this.#add(parent, block('heading', { depth: hashes.length, prose }), below);
    }),
    ([text = '', underline = '', ...rest], parent) => {
      if (!/^[=-]+ *$/.test(underline)) return undefined;
      return this.#add(parent, block('heading', { depth: underline[0] === '=' ? 1 : 2, prose: text.trim() }), rest);
    },
    this.#anywhere(BREAK, (_, below, parent) => this.#add(parent, block('break'), below)),
    (lines, parent) => (ITEM.test(lines[0] as string) ? this.#list(lines, parent) : undefined),
    (lines, parent) => this.#description(lines, parent),
    this.#anywhere(QUOTE, ({ input }, below, parent) => {
      if (parent.children.at(-1)?.name !== 'quote') parent.children.push(block('quote'));
      const quote = parent.children.at(-1) as Block;
      const lines = [input, ...below].map((line) => (line.trim() === '>' ? '' : line.replace(QUOTE, '')));
      this.#fill(quote, lines);
      // One empty line at the end stays in the last piece, where it makes a row or completes a line break.
      const last = lines.at(-1) === '' ? lines.at(-2) : undefined;
      if (last?.endsWith('  ')) quote.children.push(block('line break'));
      if (last?.includes('|')) quote.children.push(block('empty row'));
      return [];
    }),
    this.#anywhere(FOOTNOTE, ([, label, first = ''], below, parent) => {
      const next = below.findIndex((line) => FOOTNOTE.test(line));
      const footnote = block('footnote', { literal: label });
      this.#fill(footnote, [first, ...outdent(next < 0 ? below : below.slice(0, next))]);
      return this.#add(parent, footnote, next < 0 ? [] : below.slice(next));
    }),
    this.#anywhere(DEFINITION, ([line, isAbbreviation, label = '', target = ''], below, parent) => {
      if (isAbbreviation) return this.#add(parent, block('abbreviation', { literal: line.trim() }), below);
      return this.#add(parent, definitionBlocks(label, target, this.#mentions)[0], below);
    }),
  ];

  /** Four spaces put a piece into the block above, however wide that block's marker is. Anywhere else they make code. */
  #indented(lines: string[], parent: Block, { blanksAbove }: Piece): string[] {
    const above = parent.children.at(-1);
    const [body, rest] = splitIndented(lines);
    let [item, margin] = [lastItemOf(parent), INDENT];
    if (item) {
      for (let inner = lastItemOf(item); inner && lines[0]?.startsWith(margin + INDENT); inner = lastItemOf(inner)) {
        [item, margin] = [inner, margin + INDENT];
      }
      if (blanksAbove > 0) item.loose = true;
      // A line that is indented less than the first keeps all of its indentation.
      const content = lines.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
      this.#fill(item, [...blankLines(blanksAbove), ...content]);
      return [];
    }
    if (above?.name === 'body' || (above?.name === 'footnote' && blanksAbove < 2)) {
      this.#fill(above, [...blankLines(blanksAbove), ...body]);
      return rest;
    }
    const code = this.#stash.restore(body.join('\n')).trimEnd();
    if (above?.name === 'code') above.literal += '\n'.repeat(blanksAbove + 1) + code;
    else parent.children.push(block('code', { literal: code }));
    // A fence in the same piece as indented code is no fence either.
    return rest.flatMap((line) => this.#stash.restore(line).split('\n'));
  }

  /** A list starts only at the top of a piece, and goes on with the list above it whatever their markers. */
  #list(lines: readonly string[], parent: Block): string[] {
    const above = parent.children.at(-1);
    const list = above?.name === 'list' ? above : block('list');
    if (list !== above) parent.children.push(list);
    const parts: { marker?: string; lines: string[] }[] = [];
    for (const line of lines) {
      const [, marker, text = ''] = ITEM.exec(line) ?? [];
      const last = parts.at(-1);
      if (marker || !last) parts.push({ marker, lines: [text] });
      else if (last.marker && NESTED_ITEM.test(line)) parts.push({ lines: [line] });
      else last.lines.push(line);
    }
    for (const [index, { marker, lines }] of parts.entries()) {
      const previous = list.children.at(-1);
      if (marker) {
        const name = marker.length > 1 ? 'numbered' : 'bullet';
        const loose = index === 0 && previous !== undefined;
        if (loose) previous.loose = true;
        // With `sane_lists`, the first number is shown.
        const literal = name === 'numbered' && previous?.name !== name ? marker : undefined;
        list.children.push(block(name, { loose, literal }));
      }
      this.#fill(list.children.at(-1) as Block, marker ? lines : outdent(lines));
    }
    return [];
  }

  /** Each line above a description is a term. */
  #description(lines: readonly string[], parent: Block): string[] | undefined {
    const index = lines.findIndex((line) => DESCRIPTION.test(line));
    if (index < 0 || (index === 0 && parent.children.length === 0)) return undefined;
    const loose = index === 0 && this.#uncut.has(parent.children.at(-1));
    const terms = loose ? (this.#uncut.get(parent.children.pop()) ?? '').split('\n') : lines.slice(0, index);
    if (parent.children.at(-1)?.name !== 'descriptions') parent.children.push(block('descriptions'));
    const below = lines.slice(index + 1);
    const [body, rest] = /^ {0,3}[^ :]/.test(below[0] ?? '') ? [below, []] : splitIndented(below);
    const description = block('description', { loose });
    this.#fill(description, [(lines[index] as string).replace(DESCRIPTION, '$1'), ...body]);
    const list = parent.children.at(-1) as Block;
    for (const term of terms) {
      list.children.push(block('term', { prose: term.trim(), children: this.#stash.blocksIn(term) }));
    }
    return this.#add(list, description, rest);
  }

  /** A browser ends a paragraph at a block of code, so blank lines around one make no difference. */
  #paragraphs(lines: readonly string[], parent: Block): string[] {
    const text = lines.join('\n');
    const parts = text.split(PLACEHOLDER);
    // A span may reach across the code, and a fence with options may be none.
    const holdsTogether = (part: string, index: number) =>
      index % 2 === 0 ? hasLoneMark(part) : this.#stash.blockOf(part).name === 'doubtful fence';
    if (parts.length > 1 && parts.some(holdsTogether)) {
      parent.children.push(block('paragraph', { prose: text, children: this.#stash.blocksIn(text) }));
    } else {
      for (const [index, part] of parts.entries()) {
        if (index % 2 === 1) parent.children.push(this.#stash.blockOf(part));
        else if (part.trim() !== '') parent.children.push(block('paragraph', { prose: part.trimStart() }));
      }
    }
    this.#uncut.set(parent.children.at(-1), text);
    return [];
  }
}

const hasLoneMark = (text: string) =>
  [/\*+/g, /`+/g, /\b_|_\b/g, /[[\]]/g].some((marks) => (text.match(marks)?.length ?? 0) % 2 === 1);

function expandTabs(line: string): string {
  return line.split('\t').reduce((done, part) => done + ' '.repeat(4 - (done.length % 4)) + part);
}

export const readPythonMarkdown: BlockReader = (text) => {
  const spaced = text.includes('\t') ? text.replace(/^.*\t.*$/gm, expandTabs) : text;
  return new Page(spaced.includes(' \n') || spaced.endsWith(' ') ? spaced.replace(/^ +$/gm, '') : spaced).read();
};
