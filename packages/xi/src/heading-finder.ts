import { appendTo, lastAtOrBefore } from '@kblint/core';
import { fragmentsOf } from './headings.ts';

/** Follows fragments such as `loops#bowline` through the headings of one page, which it knows by their index. */
export class HeadingFinder {
  readonly #matches = new Map<string, number[]>();

  constructor(headings: readonly string[]) {
    headings.forEach((heading, index) => {
      for (const fragment of fragmentsOf(heading)) {
        appendTo(this.#matches, fragment, index);
      }
    });
  }

  /** Each step finds the first match after the one before it, whether or not that is nested under it. */
  find(steps: readonly string[]): number | undefined {
    let found: number | undefined = -1;
    for (const step of steps) {
      const matches: number[] = this.#matches.get(step.toLowerCase()) ?? [];
      found = matches[lastAtOrBefore(matches, found, Number) + 1];
      if (found === undefined) break;
    }
    return found;
  }
}
