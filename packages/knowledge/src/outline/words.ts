import { type Document, lastAtOrBefore, type Node, type Range, textOf } from '@kblint/core';

/** Chinese and Japanese have no spaces, and each character counts as a word. */
const isIdeograph = (code: number) =>
  (code >= 0x3040 && code <= 0x30ff) || (code >= 0x3400 && code <= 0x9fff) || (code >= 0xf900 && code <= 0xfaff);

const isWideSeparator = (code: number) => (code >= 0x3000 && code <= 0x303f) || (code >= 0xff01 && code <= 0xff0f);

/** Counts the words of a document's prose in one pass. Code blocks do not count. */
export class WordCounts {
  /** Where each block starts, and how many words come before it. */
  readonly #blocks: { start: number; before: number }[] = [];
  #total = 0;
  /** A word may go on in the next node, as in `**un**usual`. */
  #inWord = false;

  constructor(document: Document) {
    for (const node of document.allNodes) this.#visit(node);
  }

  #visit(node: Node): void {
    const { type } = node;
    if (type === 'text' || type === 'inlineCode' || type === 'inlineMath') this.#add(node.value);
    else if (type === 'paragraph' || type === 'heading' || type === 'tableCell') {
      this.#blocks.push({ start: node.start, before: this.#total });
      this.#inWord = false;
    } else if (type === 'wikiLink' || type === 'tag' || type === 'break') this.#add(textOf(node));
  }

  #add(text: string): void {
    let count = 0;
    let inWord = this.#inWord;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code <= 0x20) inWord = false;
      else if (code >= 0x3000 && (isIdeograph(code) || isWideSeparator(code))) {
        if (isIdeograph(code)) count++;
        inWord = false;
      } else if (!inWord) {
        count++;
        inWord = true;
      }
    }
    this.#total += count;
    this.#inWord = inWord;
  }

  #before(offset: number): number {
    return this.#blocks[lastAtOrBefore(this.#blocks, offset - 1, ({ start }) => start) + 1]?.before ?? this.#total;
  }

  /** The range holds whole blocks. */
  within({ start, end }: Range): number {
    return this.#before(end) - this.#before(start);
  }
}
