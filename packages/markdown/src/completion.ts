import type { LinkCompletion } from '@kblint/core';
import { catalogueFor } from './markspec/catalogue.ts';
import { knownKey } from './markspec/keys.ts';
import { entryAnchor, TRACE_SYNTAX } from './markspec/links.ts';

/** Each matches a line that ends inside a link's target, which it captures, and has the marks that close the link. */
const OPENINGS: readonly (readonly [RegExp, string])[] = [
  [/\]\(<([^<>]*)$/, '>)'],
  [/\]\(([^\s()]*)$/, ')'],
  [/^[ \t>]*\[[^\]]+\]:[ \t]*(\S*)$/, ''],
  [/\b(?:href|src)="([^"]*)$/, '"'],
];

function isRelation(typed: string): boolean {
  const kind = knownKey(/^\s*([\w-]+): /.exec(typed)?.[1] ?? '')?.kind;
  return kind === 'trace' || kind === 'relation';
}

export const completion: LinkCompletion = {
  finish(typed) {
    if (/\[\[[^[\]|]*$/.test(typed)) return 'x]]';
    for (const [opening, closing] of OPENINGS) {
      const target = opening.exec(typed)?.[1];
      // The stand-in has an extension, since a link that leaves it out is completed without one.
      if (target !== undefined) return (target.includes('#') ? 'x' : 'x.md') + closing;
    }
    return isRelation(typed) ? 'X_0' : undefined;
  },

  anchors(link, from, workspace) {
    if (link.syntax !== TRACE_SYNTAX) return undefined;
    return catalogueFor(workspace, from).entries.map((entry) => ({ ...entryAnchor(entry), title: entry.title }));
  },
};
