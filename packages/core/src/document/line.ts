import type { Node } from './nodes.ts';
import { lastAtOrBefore, type Range, startOf } from './source.ts';
import { CONTAINER_TYPES } from './tree.ts';

/** One line, without its line end. A text that ends with a line end has an empty last line. */
export interface Line extends Range {
  readonly number: number;
  readonly text: string;
  /** The paragraph, heading, code block, table or other leaf block that the line belongs to. */
  readonly block: Node | undefined;
}

function lastChildFrom({ children }: Node, offset: number): Node | undefined {
  const index = lastAtOrBefore(children, offset, startOf);
  return index < 0 ? undefined : children[index];
}

/** Rules settle most lines by their offsets, so the text and the block are looked up on demand. */
export class LazyLine implements Line {
  declare readonly start: number;
  declare readonly end: number;
  declare readonly number: number;
  declare private readonly document: { text: string; root: Node };
  declare private found: Node | undefined | null;

  constructor(document: { text: string; root: Node }, start: number, end: number, number: number) {
    this.start = start;
    this.end = end;
    this.number = number;
    this.document = document;
    this.found = null;
  }

  get text(): string {
    return this.document.text.slice(this.start, this.end);
  }

  get block(): Node | undefined {
    if (this.found !== null) return this.found;
    let node = lastChildFrom(this.document.root, this.end);
    while (node && CONTAINER_TYPES.has(node.type)) node = lastChildFrom(node, this.end);
    this.found = node && node.end > this.start ? node : undefined;
    return this.found;
  }
}
