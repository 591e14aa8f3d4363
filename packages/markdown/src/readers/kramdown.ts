import { matchAt } from '@kblint/core';
import { type Block, type BlockReader, block, countLabels, DEEPEST, definitionBlocks } from './block.ts';
import { alignmentBlock, rowBlock, splitAtPipes } from './cells.ts';
import { commentEnd, elementEnd, holdsBlocks, tagAt } from './elements.ts';
import * as lines from './kramdown-lines.ts';

// kramdown reads line by line, here with the GFM input that Jekyll gives it.

const LIST_ITEM = /^ {0,3}(?:[-+*]|\d+\.)[ \t|]/m;
const listName = (marker: string) => (marker === ':' ? 'descriptions' : marker.length > 1 ? 'numbered' : 'bullets');

/** An item's text without its marker and margin, cut where a nested list starts. */
interface Item {
  parts: string[];
  margin: number;
}

function openItem(markerEnd: number, text: string): Item {
  let margin = markerEnd;
  for (const space of /^[ \t]*/.exec(text)?.[0] ?? '') margin += space === '\t' ? 4 - (margin % 4) : 1;
  const isEmpty = /^\s*(?:\{:[^}]+\}\s*)?$/.test(text);
  return { parts: [text.trimStart()], margin: isEmpty ? 4 : margin };
}

function tableOf(source: readonly string[]): Block | undefined {
  const hasLeadingPipe = source[0]?.trimStart().startsWith('|');
  const isRule = (line: string) => /^[-+|: \t]*$/.test(line.trimEnd()) && line.includes('-');
  const parts = source.map(splitAtPipes);
  if (parts.every(({ length }) => length === 1) || isRule(source.at(-1) ?? '-')) return undefined;
  // Whether a pipe in code makes a row depends on the lines around it.
  if (parts.some(({ length }) => length === 1)) return block('unread', { literal: source.join('') });
  let columns = 0;
  const children = parts.map((cells, index) => {
    if (isRule(source[index] as string)) return alignmentBlock(cells.filter((cell) => cell.includes('-')));
    if (hasLeadingPipe && cells[0]?.trim() === '') cells.shift();
    if (cells.at(-1)?.trim() === '') cells.pop();
    columns = Math.max(columns, cells.length);
    return rowBlock(cells);
  });
  return block('table', { literal: String(columns), children });
}

/** Reads the blocks of one container. */
class Cursor {
  readonly blocks: Block[] = [];
  /** For each block that blank lines follow, how many. */
  readonly gaps = new Map<Block | undefined, number>();
  #text = '';
  #at = 0;
  /** Some blocks start only after a blank line, or at the top. */
  #atBoundary = true;
  readonly #unclosedFences = new Set<string>();

  constructor(
    private readonly mentions: ReadonlyMap<string, number>,
    private readonly depth: number,
  ) {}

  /** Returns where it stopped: at the end, or after the tag that closes `element`. */
  read(text: string, from = 0, element?: string): number {
    [this.#text, this.#at] = [text, from];
    if (this.depth > DEEPEST) this.blocks.push(block('unread', { literal: text.slice(from) }));
    while (this.#at < text.length && this.depth <= DEEPEST) {
      const tag = element === undefined ? undefined : tagAt(text, this.#afterIndent());
      if (tag?.closing && tag.name === element) return tag.end;
      this.#step();
    }
    return text.length;
  }

  #peek(pattern: RegExp): RegExpExecArray | null {
    return matchAt(pattern, this.#text, this.#at);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = this.#peek(pattern);
    if (match) this.#at += match[0].length;
    return match;
  }

  #takeLine(): string {
    const start = this.#at;
    this.#at = this.#text.indexOf('\n', start) + 1 || this.#text.length;
    return this.#text.slice(start, this.#at);
  }

  #takeUntil(end: RegExp): string {
    let text = this.#takeLine();
    while (!this.#peek(end)) text += this.#takeLine();
    return text;
  }

  #afterIndent(): number {
    return this.#at + (this.#peek(/ {0,3}/y)?.[0].length ?? 0);
  }

  #nested(...parts: string[]): Cursor {
    const cursor = new Cursor(this.mentions, this.depth + 1);
    for (const part of parts) cursor.read(part);
    return cursor;
  }

  #step(): void {
    const blanks = this.#take(lines.BLANK_LINES);
    if (blanks) {
      this.gaps.set(this.blocks.at(-1), blanks[0].split('\n').length - 1);
      this.#atBoundary = true;
      return;
    }
    const start = this.#at;
    const found = this.#container() ?? this.#leaf(start) ?? (this.#atBoundary ? this.#afterBoundary(start) : undefined);
    const { blocks } = this;
    const next = found ?? this.#unseen() ?? this.#paragraph();
    for (const each of next) blocks.push(each);
    const last = blocks.at(-1);
    this.#atBoundary = last?.name === 'end' || last?.literal?.startsWith('below') === true || this.gaps.has(last);
    if (next.length === 0) this.#atBoundary = false;
  }

  #container(): Block[] | undefined {
    if (this.#peek(lines.QUOTE)) {
      const text = this.#takeUntil(lines.LAZY_END).replace(/^ {0,3}> ?/gm, '');
      return [block('quote', { children: this.#nested(text).blocks })];
    }
    const marker = this.#peek(lines.BREAK) ? undefined : this.#peek(lines.ITEM)?.[2];
    if (marker === ':') return this.#descriptions();
    return marker ? [this.#list(marker)] : this.#html();
  }

  #leaf(start: number): Block[] | undefined {
    if (this.#peek(lines.INDENTED_LINE)) return [block('code', { literal: this.#indentedText() })];
    if (this.#take(lines.BREAK)) return [block('break')];
    const [, hashes, title] = this.#take(lines.HASH_HEADING) ?? [];
    if (hashes) return [block('heading', { depth: hashes.length, prose: title?.trimEnd().replace(/[ \t]#+$/, '') })];
    const [, fence, language] = this.#take(lines.FENCE) ?? [];
    if (!fence) return undefined;
    const closing = new RegExp(`^ {0,3}${fence}+[ \\t]*\\n`, 'gm');
    const end = this.#unclosedFences.has(fence) ? null : this.#peek(closing);
    const literal = end && `${language}\n${this.#text.slice(this.#at, end.index)}`;
    this.#at = end ? closing.lastIndex : start;
    if (literal) return [block('code', { literal })];
    this.#unclosedFences.add(fence);
    return undefined;
  }

  /** Indented lines, the blank ones between them, and any text that follows one directly. */
  #indentedText(): string {
    const start = this.#at;
    let end = start;
    for (this.#take(lines.BLANK_LINES); this.#peek(lines.INDENTED_LINE); this.#take(lines.BLANK_LINES)) {
      this.#takeUntil(lines.LAZY_END);
      end = this.#at;
    }
    this.#at = end;
    return this.#text.slice(start, end).replace(/^(?:\t| {4})/gm, '');
  }

  #afterBoundary(start: number): Block[] | undefined {
    const [, prose, underline] = this.#take(lines.UNDERLINED_HEADING) ?? [];
    if (underline) return [block('heading', { depth: underline === '=' ? 1 : 2, prose })];
    const formula = this.#take(lines.FORMULA);
    if (formula && this.#peek(lines.BOUNDARY)) return [block('formula', { literal: formula[1] })];
    this.#at = start;
    // Lines that all have a pipe are a table, with or without a delimiter row.
    const rows: string[] = [];
    while (this.#peek(lines.PIPED_LINE)) rows.push(this.#takeLine());
    const table = this.#peek(lines.BOUNDARY) ? tableOf(rows) : undefined;
    if (!table) this.#at = start;
    return table && [table];
  }

  /** The blocks that show nothing where they stand. */
  #unseen(): Block[] | undefined {
    const [, name, first] = this.#take(lines.FOOTNOTE) ?? [];
    if (first)
      return [block('footnote', { literal: name, children: this.#nested(first + this.#indentedText()).blocks })];
    const [line, isAbbreviation, label = '', target = ''] = this.#take(lines.DEFINITION) ?? [];
    if (isAbbreviation) return [block('abbreviation', { literal: line?.trim() })];
    if (line) return definitionBlocks(label, target, this.mentions);
    if (this.#take(lines.END_MARKER)) return [block('end')];
    const attributes = this.#take(lines.ATTRIBUTE_LINE)?.[0].trim();
    if (!attributes) return undefined;
    // They belong to the block that they touch, by preference the one above.
    const owner = !this.#atBoundary ? 'above' : this.#peek(lines.BLANK_LINES) ? 'none' : 'below';
    return [block('attributes', { literal: `${owner} ${attributes}` })];
  }

  #paragraph(): Block[] {
    const prose = this.#takeUntil(lines.PARAGRAPH_END);
    const above = this.blocks.at(-1);
    if (above?.name !== 'paragraph' || this.gaps.has(above)) return [block('paragraph', { prose: prose.trim() })];
    above.prose += `${this.#text.endsWith(`  \n${prose}`, this.#at) ? '  ' : ''}\n${prose.trimEnd()}`;
    return [];
  }

  /** An HTML block runs to its closing tag, and Markdown goes on right after that. */
  #html(): Block[] | undefined {
    const [text, start] = [this.#text, this.#afterIndent()];
    const found = tagAt(text, start);
    const tag = found && !found.closing && !lines.isSpanElement(found.name) ? found : undefined;
    const inner = tag && holdsBlocks(tag) ? this.#nested() : undefined;
    const end = tag ? (inner?.read(text, tag.end, tag.name) ?? elementEnd(text, tag)[1]) : commentEnd(text, this.#at);
    if (end === undefined) return undefined;
    this.#at = end;
    this.#take(/[ \t]*\n/y);
    return [
      block('html', { literal: text.slice(start, inner ? tag?.end : end).trimEnd(), children: inner?.blocks ?? [] }),
    ];
  }

  /** A line that touches an item belongs to it however little it is indented, even if it opens a fence. */
  #items(name: string): Cursor[] {
    const items: Item[] = [];
    let [afterBlank, mayNest] = [false, false];
    while (this.#at < this.#text.length && !(afterBlank && this.#peek(lines.BREAK)) && !this.#peek(lines.END_MARKER)) {
      const item = items.at(-1);
      const [, indent = '', marker, first = ''] = this.#peek(lines.ITEM) ?? [];
      if (!item || (marker && listName(marker) === name && indent.length < item.margin)) {
        items.push(openItem(indent.length + (marker?.length ?? 0), first));
        [afterBlank, mayNest] = [false, name !== 'descriptions' && !LIST_ITEM.test(first.trimStart())];
        this.#takeLine();
        continue;
      }
      const start = this.#at;
      let line = this.#take(lines.BLANK_LINES)?.[0];
      if (line) [afterBlank, mayNest] = [true, false];
      else {
        const endsItem = afterBlank || this.#peek(lines.LAZY_END);
        line = this.#takeLine().replace(/^\t+/, (tabs) => '    '.repeat(tabs.length));
        const isInside = line.startsWith(' '.repeat(item.margin));
        if (!isInside && endsItem) {
          this.#at = start;
          break;
        }
        if (isInside) line = line.slice(item.margin);
        if (LIST_ITEM.test(line) && name !== 'descriptions') {
          if (mayNest && isInside) {
            item.parts.push('');
            mayNest = false;
          } else if (!mayNest && !isInside) line = ' '.repeat(item.margin + 4) + line;
        }
        afterBlank = false;
      }
      item.parts[item.parts.length - 1] += line;
    }
    return items.map(({ parts }) => this.#nested(...parts));
  }

  /** The blank lines at the end of the last item part the whole list from what follows. */
  #closeList(list: Block, items: readonly Cursor[]): Block {
    const last = items.at(-1);
    const gap = last?.gaps.get(last.blocks.at(-1));
    if (gap) this.gaps.set(list, gap);
    return list;
  }

  #list(marker: string): Block {
    const name = listName(marker);
    const items = this.#items(name);
    const children: Block[] = [];
    for (const [index, { blocks, gaps }] of items.entries()) {
      const isLast = index === items.length - 1;
      const hasGap = gaps.has(blocks[0]) && !(isLast && blocks.length === 1);
      const followsLoose = isLast && index > 0 && children.every(({ loose }) => loose);
      const loose = blocks[0]?.name === 'paragraph' && (hasGap || followsLoose);
      // A blank line between two items ends the lines that one takes in lazily, so none may come or go.
      children.push(block(!isLast && gaps.has(blocks.at(-1)) ? 'spaced item' : 'item', { children: blocks, loose }));
    }
    return this.#closeList(block(name, { children }), items);
  }

  /** Each line of the paragraph above is a term. One blank line may part it from its description, but not two. */
  #descriptions(): Block[] | undefined {
    const above = this.blocks.at(-1);
    const gap = this.gaps.get(above) ?? 0;
    if (above?.name !== 'paragraph' || gap > 1) return undefined;
    this.blocks.pop();
    const terms = (above.prose ?? '').split('\n').map((prose) => block('term', { prose }));
    const items = this.#items('descriptions');
    const descriptions = items.map(({ blocks }, index) => {
      const previous = items[index - 1];
      const loose = previous ? previous.gaps.has(previous.blocks.at(-1)) : gap > 0;
      return block('description', { children: blocks, loose });
    });
    return [this.#closeList(block('descriptions', { children: [...terms, ...descriptions] }), items)];
  }
}

export const readKramdown: BlockReader = (text) => {
  const cursor = new Cursor(countLabels(text), 0);
  cursor.read(text.endsWith('\n') ? text : `${text}\n`);
  return cursor.blocks;
};
