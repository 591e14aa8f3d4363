import type { LinkCompletion } from '@kblint/core';

/** Each matches a line that ends inside a link's target, which it captures, and has the marks that close the link. */
const OPENINGS: readonly (readonly [RegExp, string])[] = [
  [/\]\(<([^<>]*)$/, '>)'],
  [/\]\(([^\s()]*)$/, ')'],
  [/^[ \t>]*\[[^\]]+\]:[ \t]*(\S*)$/, ''],
  [/\b(?:href|src)="([^"]*)$/, '"'],
];

export const completion: LinkCompletion = {
  finish(typed) {
    if (/\[\[[^[\]|]*$/.test(typed)) return 'x]]';
    for (const [opening, closing] of OPENINGS) {
      const target = opening.exec(typed)?.[1];
      // The stand-in has an extension, since a link that leaves it out is completed without one.
      if (target !== undefined) return (target.includes('#') ? 'x' : 'x.md') + closing;
    }
    return undefined;
  },
};
