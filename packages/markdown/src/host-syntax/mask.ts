import { applyEdits, byPosition, createNode, type Document, type Node, type Range, RangeSet, walk } from '@kblint/core';
import type { MarkdownLinkDraft } from '../facts/link.ts';

/** A piece of a host's own syntax. The parser sees filler of the same length in its place, so all offsets hold. */
export interface Mark extends Range {
  /** What the parser takes the filler for: a word, a block of one line, or the head of an indented body. */
  shape: 'word' | 'block' | 'container';
  /** What the parser sees, where the shape does not say it. */
  filler?: string;
  /** What stands for it in the tree. Without one, it stays a part of the text or URL around it. */
  node?: Node;
  /** Nothing inside is reported or edited. */
  opaque?: boolean;
  /** The host acts on it before it reads any Markdown, so it counts in code and raw HTML too. */
  preprocessed?: boolean;
  /** It was found in code. */
  inCode?: boolean;
  link?: MarkdownLinkDraft;
  /** An anchor that it sets. */
  id?: string;
  /** It may write ids into the page. */
  generates?: boolean;
}

export type MarkDetails = Partial<Omit<Mark, keyof Range>>;

/** What the parser keeps in `document.data`. */
export interface MarkdownData {
  mdx: boolean;
  /** The marks that the host acts on, in order. */
  marks: readonly Mark[];
  /** What a lax math plugin would take for formulas, where the host is known or thought to differ. */
  laxFormulas: readonly Range[];
}

export const marksOf = (document: Document): readonly Mark[] => (document.data as MarkdownData).marks;

/** A private-use character, which Markdown treats as it does a letter. */
export const FILL = '\ue000';

/** A block is shown to the parser as a heading, and a container as a list item that starts with one. */
export function fillerOf({ start, end, shape, filler }: Mark): string {
  if (filler) return filler;
  const length = end - start;
  if (shape === 'word') return FILL.repeat(length);
  const opening = shape === 'block' ? '# ' : '+   # ';
  return length > opening.length ? opening.padEnd(length, FILL) : opening.trimEnd().padEnd(length, '#');
}

/** Whether nothing but indentation and quote markers shares its lines with a range. */
export function isAlone(text: string, { start, end }: Range): boolean {
  let [before, after] = [start, end];
  while (before > 0 && ' \t>'.includes(text[before - 1] as string)) before--;
  while (text[after] === ' ' || text[after] === '\t') after++;
  return (text[before - 1] ?? '\n') === '\n' && (text[after] ?? '\n') === '\n';
}

export const rangeOf = (match: RegExpExecArray): Range => ({ start: match.index, end: match.index + match[0].length });

/** Collects the marks of one file. Of two that overlap, the first stays. */
export class Mask {
  readonly #marks: Mark[] = [];
  readonly #spaces: number[] = [];
  readonly #covers: Range[] = [];
  #taken: Uint8Array | undefined;
  #code: RangeSet | undefined;

  constructor(
    readonly text: string,
    /** Where the front matter ends. */
    readonly base: number,
    private readonly parsePlain: () => Node,
  ) {}

  /** The matches of a global pattern below the front matter. The scan is skipped unless the text holds `hint`. */
  *matches(hint: string, pattern: RegExp): Iterable<RegExpExecArray> {
    if (!this.text.includes(hint, this.base)) return;
    for (let from = this.base; ; ) {
      pattern.lastIndex = from;
      const match = pattern.exec(this.text);
      if (!match) return;
      from = Math.max(pattern.lastIndex, match.index + 1);
      yield match;
    }
  }

  isFree(offset: number): boolean {
    return !this.#taken?.[offset];
  }

  /** Whether CommonMark sees fenced code, a code span or math there. It costs a parse, so ask only where it matters. */
  isCode(offset: number): boolean {
    if (!this.#code) {
      const ranges: Range[] = [];
      walk(this.parsePlain(), (node) => {
        if (node.type === 'code' ? node.fenced : /^(?:inlineCode|inlineMath|math)$/.test(node.type)) ranges.push(node);
      });
      this.#code = new RangeSet(ranges);
    }
    return this.#code.at(offset) !== undefined;
  }

  add({ start, end }: Range, details: MarkDetails = {}): void {
    this.#taken ??= new Uint8Array(this.text.length);
    for (let at = start; at < end; at++) if (this.#taken[at]) return;
    this.#taken.fill(1, start, end);
    this.#marks.push({ start, end, shape: 'word', ...details });
  }

  /** Adds a mark in place of all that lie within it. */
  cover(range: Range, details: MarkDetails): void {
    this.#taken?.fill(0, range.start, range.end);
    this.add(range, details);
    this.#covers.push(range);
  }

  /** Marks source that becomes a `raw` node, and that nothing may report or edit. */
  raw(range: Range, name: string, details?: MarkDetails): void {
    const node = createNode('raw', range.start, range.end, { name, value: this.text.slice(range.start, range.end) });
    this.add(range, { node, opaque: true, ...details });
  }

  /** Shows the parser a space in place of a tab that indents a line. */
  narrowTab(offset: number): void {
    this.#spaces.push(offset);
  }

  /** The marks in order, and the text below the front matter as the parser is to see it. */
  finish(): { marks: Mark[]; body: string } {
    const covers = new RangeSet(this.#covers);
    const isCovered = ({ start }: Mark) => (covers.at(start)?.start ?? start) < start;
    const marks = this.#marks.filter((mark) => !isCovered(mark)).sort(byPosition);
    const fillers = marks.map((mark) => ({ start: mark.start, end: mark.end, text: fillerOf(mark) }));
    const spaces = this.#spaces.filter((at) => this.isFree(at)).map((at) => ({ start: at, end: at + 1, text: ' ' }));
    const edits = fillers.concat(spaces);
    return { marks, body: (edits.length > 0 ? applyEdits(this.text, edits) : this.text).slice(this.base) };
  }
}
