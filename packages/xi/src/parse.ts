import { createNode, type Node, type NodeOf, type ParseResult, type Range } from '@kblint/core';
import { append, InlineParser, type Mention } from './inline.ts';
import { type Code, contentOf, depthOf, opensBlock, readLines, STEP, type XiLine } from './lines.ts';

/** What the parser keeps in `document.data`. */
export interface XiData {
  lines: XiLine[];
  mentions: Mention[];
}

interface OpenItem {
  column: number;
  list: NodeOf<'list'>;
  item: NodeOf<'listItem'>;
}

const ITEM_MARKS = new Set(['*', '-', '#']);

/** A heading line without its indent and its closing ` .` or ` @`. */
export const headingText = (line: XiLine): Range => ({ start: contentOf(line).start, end: line.end - 2 });

function languageIn(meta: string | undefined): string | undefined {
  const pair = meta?.split(';').find((each) => each.trimStart().startsWith('lng:'));
  return pair?.slice(pair.indexOf(':') + 1).trim();
}

/** Only list items hold other blocks. A nested paragraph is its parent's sibling, as mdast has it. */
class TreeBuilder {
  readonly inline: InlineParser;
  readonly #top: Node[] = [];
  readonly #open: OpenItem[] = [];
  /** The paragraph that the next line may carry on, and the column of its text. */
  #paragraph: { node: NodeOf<'paragraph'>; column: number } | undefined;
  #code: NodeOf<'code'> | undefined;

  constructor(private readonly source: string) {
    this.inline = new InlineParser(source);
  }

  get #blocks(): Node[] {
    return this.#open.at(-1)?.item.children ?? this.#top;
  }

  /** Closes the items at or beyond a column, and returns the outermost of them. */
  #closeItems(column: number): OpenItem | undefined {
    let closed: OpenItem | undefined;
    while ((this.#open.at(-1)?.column ?? -1) >= column) {
      closed = this.#open.pop() as OpenItem;
      closed.item.end = (closed.item.children.at(-1) as Node).end;
      closed.list.end = closed.item.end;
    }
    return closed;
  }

  /** Opens the item that a line starts, if any. Returns where the line's own block starts. */
  #enter(line: XiLine): number {
    const { column, mark = '' } = line;
    const { start, end } = contentOf(line);
    const sibling = this.#closeItems(column);
    if (!ITEM_MARKS.has(mark)) return start;
    const ordered = mark === '#';
    let list = sibling?.column === column && sibling.list.ordered === ordered ? sibling.list : undefined;
    if (!list) {
      list = createNode('list', start, end, { ordered, firstNumber: ordered ? 1 : undefined, spread: false }, []);
      this.#blocks.push(list);
    }
    const item = createNode('listItem', start, end, { marker: mark, spread: false }, []);
    list.children.push(item);
    this.#open.push({ column, list, item });
    return start + STEP;
  }

  #addHeading(line: XiLine): void {
    this.#closeItems(0);
    const text = headingText(line);
    const discrete = line.kind === 'meta';
    const children = discrete ? this.inline.prose(text) : this.inline.heading(text);
    this.#top.push(createNode('heading', text.start, line.end, { depth: depthOf(line), discrete }, children));
  }

  #addCode(line: XiLine, { meta, text }: Code, previous: XiLine | undefined): void {
    if (line.blockStart && previous && this.#code) {
      this.#code.value = opensBlock(previous) ? text : `${this.#code.value}\n${text}`;
      this.#code.end = line.end;
      return;
    }
    const fields = { value: opensBlock(line) ? '' : text, lang: languageIn(meta), meta, fenced: false };
    this.#code = createNode('code', this.#enter(line), line.end, fields);
    this.#blocks.push(this.#code);
  }

  #addProse(line: XiLine): void {
    const { start, end } = contentOf(line);
    const paragraph = this.#paragraph;
    if (paragraph && !line.mark && line.column > paragraph.column - STEP) {
      const { node } = paragraph;
      append(node.children, createNode('text', node.end, start, { value: '\n' }));
      this.inline.prose({ start, end }, node.children);
      node.end = end;
      return;
    }
    const markWidth = line.mark ? STEP : 0;
    const children = this.inline.prose({ start: start + markWidth, end });
    const node = createNode('paragraph', this.#enter(line), end, {}, children);
    this.#blocks.push(node);
    this.#paragraph = { node, column: line.column + markWidth };
  }

  build(lines: readonly XiLine[]): NodeOf<'root'> {
    lines.forEach((line, index) => {
      const isProse = line.kind === 'paragraph' || line.kind === 'text';
      if (!isProse) this.#paragraph = undefined;
      if (isProse) this.#addProse(line);
      else if (line.code) this.#addCode(line, line.code, lines[index - 1]);
      else if (line.kind !== 'blank') this.#addHeading(line);
    });
    this.#closeItems(0);
    return createNode('root', 0, this.source.length, {}, this.#top);
  }
}

export function parseXi(text: string): ParseResult {
  const lines = readLines(text);
  const builder = new TreeBuilder(text);
  const root = builder.build(lines);
  return { root, data: { lines, mentions: builder.inline.mentions } satisfies XiData };
}
