import { appendTo, lastAtOrBefore, type Range } from '@kblint/core';
import type { FilePosition, Passage } from '../passages/passage.ts';

interface Span extends Range {
  verbatim: boolean;
  to: FilePosition;
  /** This is the furthest end of this span and those before it. Text that was copied makes spans overlap. */
  reach: number;
}

/** Tells where the text of the old files is in the new ones. */
export class OriginIndex {
  readonly #spans = new Map<string, Span[]>();

  constructor(files: Iterable<readonly [string, { passage: Passage }]>) {
    for (const [path, { passage }] of files) {
      for (const { origin, at } of passage.pieces) {
        if (origin) appendTo(this.#spans, origin.path, { ...origin, to: { path, offset: at }, reach: 0 });
      }
    }
    for (const spans of this.#spans.values()) {
      let reach = 0;
      for (const span of spans.sort((a, b) => a.start - b.start)) {
        reach = Math.max(reach, span.end);
        span.reach = reach;
      }
    }
  }

  /** Returns a character's new position, unless it is gone. Overwritten text is known by its first character only. */
  find({ path, offset }: FilePosition): FilePosition | undefined {
    const spans = this.#spans.get(path) ?? [];
    for (let index = lastAtOrBefore(spans, offset, ({ start }) => start); index >= 0; index--) {
      const { start, end, verbatim, to, reach } = spans[index] as Span;
      if (reach <= offset) break;
      if (offset < end && (verbatim || offset === start)) return { path: to.path, offset: to.offset + offset - start };
    }
    return undefined;
  }
}
