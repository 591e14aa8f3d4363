import { CONTAINER_TYPES, createNode, lastAtOrBefore, type Node, type NodeOf, type Range, startOf } from '@kblint/core';
import { identifierOf } from '../parser/shared.ts';
import { arrangeBlocks, arrangeInlines } from './arrange.ts';
import { fillerOf, type Mark } from './mask.ts';

/** The fields that may hold filler, in the order in which they are written. */
const FIELDS = ['label', 'alt', 'lang', 'meta', 'value', 'url', 'title'];

class Unmasker {
  /** The marks that the host acts on. One that turns out to lie in code is usually only text. */
  readonly live = new Set<Mark>();
  readonly placed = new Map<Node, Mark>();

  constructor(
    private readonly text: string,
    private readonly marks: readonly Mark[],
  ) {}

  /** The indexes of the marks that overlap a range; the second is exclusive. */
  #span({ start, end }: Range): [number, number] {
    const first = lastAtOrBefore(this.marks, start, startOf);
    const from = first >= 0 && (this.marks[first] as Mark).end > start ? first : first + 1;
    return [from, lastAtOrBefore(this.marks, end - 1, startOf) + 1];
  }

  #place(mark: Mark, node: Node): Node {
    this.live.add(mark);
    this.placed.set(node, mark);
    return node;
  }

  /** Cuts a text node at its marks. */
  #split(node: NodeOf<'text'>, marks: readonly Mark[], into: Node[]): void {
    let { start } = node;
    let read = 0;
    let value = '';
    for (const mark of marks) {
      const filler = fillerOf(mark);
      const at = node.value.indexOf(filler, read);
      if (at < 0) continue;
      value += node.value.slice(read, at);
      read = at + filler.length;
      if (!mark.node) {
        value += this.text.slice(mark.start, mark.end);
        continue;
      }
      if (value) into.push(createNode('text', start, mark.start, { value }));
      into.push(this.#place(mark, mark.node));
      [start, value] = [mark.end, ''];
    }
    value += node.value.slice(read);
    if (value) into.push(createNode('text', start, Math.max(start, node.end), { value }));
  }

  /** Puts the source back into a node's value, URL and so on. */
  #restoreFields(node: Node): void {
    const isResource = node.type === 'link' || node.type === 'image' || node.type === 'definition';
    const textEnd = node.type === 'link' && this.text[node.start] === '[' ? node.children.at(-1)?.end : undefined;
    let [index, end] = this.#span({ start: textEnd ?? node.start, end: node.end });
    const fields = node as unknown as Record<string, unknown>;
    for (const key of FIELDS) {
      const masked = fields[key];
      if (typeof masked !== 'string') continue;
      let [restored, read] = ['', 0];
      for (; index < end; index++) {
        const mark = this.marks[index] as Mark;
        const at = masked.indexOf(fillerOf(mark), read);
        if (at < 0) break;
        restored += masked.slice(read, at) + this.text.slice(mark.start, mark.end);
        read = at + mark.end - mark.start;
        if (isResource ? mark.opaque || mark.link : mark.preprocessed) this.live.add(mark);
        if (node.type === 'code' || node.type === 'inlineCode') mark.inCode = true;
      }
      fields[key] = restored + masked.slice(read);
      if (key === 'label' && restored) fields.identifier = identifierOf(fields[key] as string);
    }
  }

  /** Mends a node's children, and returns those that have marks further down. */
  mend(parent: Node): Node[] {
    const children: Node[] = [];
    const deeper: Node[] = [];
    for (const child of parent.children) {
      const [from, to] = this.#span(child);
      const first = this.marks[from] as Mark;
      if (from >= to) children.push(child);
      else if (child.type === 'text') this.#split(child, this.marks.slice(from, to), children);
      else if (child.type === 'heading' && first.node && first.shape !== 'word' && first.start <= child.start) {
        children.push(this.#place(first, first.node));
      } else {
        this.#restoreFields(child);
        children.push(child);
        if (child.children.length > 0) deeper.push(child);
      }
    }
    parent.children = children;
    return deeper;
  }
}

/** Replaces the filler in a tree with the marks' nodes or their source. Returns the marks that the host acts on. */
export function unmask(root: Node, text: string, marks: readonly Mark[]): Mark[] {
  const unmasker = new Unmasker(text, marks);
  const parents = [root];
  for (const parent of parents) for (const child of unmasker.mend(parent)) parents.push(child);
  for (const parent of parents.reverse()) {
    (CONTAINER_TYPES.has(parent.type) ? arrangeBlocks : arrangeInlines)(parent, text, unmasker.placed);
  }
  return marks.filter((mark) => unmasker.live.has(mark));
}
