import { byPosition, lastAtOrBefore, type Range, startOf } from './source.ts';

/** Answers "does this touch any of them?" in logarithmic time. */
export class RangeSet {
  readonly ranges: readonly Range[];

  constructor(ranges: readonly Range[]) {
    const merged: Range[] = [];
    for (const { start, end } of ranges.toSorted(byPosition)) {
      const last = merged.at(-1);
      if (last && start < last.end) last.end = Math.max(last.end, end);
      else merged.push({ start, end });
    }
    this.ranges = merged;
  }

  /** The range that holds the character at `offset`. */
  at(offset: number): Range | undefined {
    if (this.ranges.length === 0) return undefined;
    const range = this.ranges[lastAtOrBefore(this.ranges, offset, startOf)];
    return range && offset < range.end ? range : undefined;
  }

  /** An empty range overlaps only what it lies strictly inside. */
  overlaps({ start, end }: Range): boolean {
    if (this.ranges.length === 0) return false;
    const range = this.ranges[lastAtOrBefore(this.ranges, end - 1, startOf)];
    return range !== undefined && start < range.end;
  }

  contains({ start, end }: Range): boolean {
    return end <= (this.at(start)?.end ?? -1);
  }
}
