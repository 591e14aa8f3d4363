import { byPosition, createNode, type Node, type Range } from '@kblint/core';

/** A piece of inline syntax. Offsets count from the start of the prose that it lies in. */
export interface Span extends Range {
  /** The part that holds more prose. */
  inner?: Range;
  /** Without it, the span only hides its text from later passes. */
  build?(range: Range, children: Node[]): Node;
}

/** Stands in for text that an earlier pass has taken. It is no letter and no space. */
const TAKEN = '\0';

/** Prose on its way through the inline passes. Each pass sees only what the earlier ones left. */
export class Prose {
  readonly spans: Span[] = [];
  readonly source: string;
  visible: string;

  constructor(
    text: string,
    readonly offset: number,
    end: number,
  ) {
    this.source = text.slice(offset, end);
    this.visible = this.source;
  }

  absolute({ start, end }: Range): Range {
    return { start: start + this.offset, end: end + this.offset };
  }

  /** Offers each match of `opener` to `complete`, and goes on after the span that it returns. */
  pass(opener: RegExp, complete: (match: RegExpExecArray) => Span | undefined): void {
    const found: Span[] = [];
    opener.lastIndex = 0;
    for (let match = opener.exec(this.visible); match; match = opener.exec(this.visible)) {
      const span = complete(match);
      if (!span) continue;
      found.push(span);
      opener.lastIndex = span.end;
    }
    this.take(found);
  }

  /** The spans must be in order. */
  take(spans: readonly Span[]): void {
    let visible = '';
    for (const span of spans) {
      const { start, end, inner = { start: end, end } } = span;
      visible += this.visible.slice(visible.length, start) + TAKEN.repeat(inner.start - start);
      visible += this.visible.slice(inner.start, inner.end) + TAKEN.repeat(end - inner.end);
      this.spans.push(span);
    }
    this.visible = visible + this.visible.slice(visible.length);
  }

  /**
   * Finds the next match of a global pattern, or gives -1. Within a pass it reads no text twice, however many openers
   * go without a closer.
   */
  finder(pattern: RegExp): (from: number) => number {
    let searchedFrom = Infinity;
    let found = -1;
    return (from) => {
      if (from >= searchedFrom && (found < 0 || found >= from)) return found;
      searchedFrom = from;
      pattern.lastIndex = from;
      found = pattern.exec(this.visible)?.index ?? -1;
      return found;
    };
  }

  /** The spans as nested nodes with text between them. One that straddles another is dropped. */
  nodes(): Node[] {
    const spans = this.spans.filter(({ build }) => build).sort((a, b) => a.start - b.start || byPosition(b, a));
    let next = 0;
    const within = ({ start, end }: Range): Node[] => {
      const nodes: Node[] = [];
      let done = start;
      const addText = (to: number) => {
        const value = this.source.slice(done, to);
        if (value) nodes.push(createNode('text', this.offset + done, this.offset + to, { value }));
      };
      for (let span = spans[next]; span && span.start < end; span = spans[next]) {
        next++;
        if (!span.build || span.start < done || span.end > end) continue;
        addText(span.start);
        nodes.push(span.build(this.absolute(span), span.inner ? within(span.inner) : []));
        done = span.end;
      }
      addText(end);
      return nodes;
    };
    return within({ start: 0, end: this.source.length });
  }
}
