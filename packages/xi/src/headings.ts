import type { Range } from '@kblint/core';

/** Where a `[…]` that opens the text ends, with the blanks after it. 0 if there is none. */
const afterLeadingBrackets = (text: string): number => /^\[[^\]]+\][ \t]*/.exec(text)?.[0].length ?? 0;

/** The text without a `[…]` that ends it, and without the blanks before that. */
function withoutTrailingBrackets(text: string): string {
  const open = text.lastIndexOf('[');
  const hasBrackets = open >= 0 && open < text.length - 2 && text.indexOf(']', open) === text.length - 1;
  return (hasBrackets ? text.slice(0, open) : text).trimEnd();
}

/** A heading's own text, between the wikiwords at its ends. `linked` says that `[]` touches it. */
export function ownText(heading: string): Range & { linked: boolean } {
  const rest = withoutTrailingBrackets(heading);
  const linked = /\S\[\]$/.test(rest);
  const end = linked ? rest.length - 2 : rest.length;
  return { start: Math.min(afterLeadingBrackets(rest), end), end, linked };
}

/** Every fragment that leads to a heading, in lower case. A first word, wikiwords and `[]` may each be left out. */
export function fragmentsOf(heading: string): Set<string> {
  const text = heading.toLowerCase();
  const sigil = /^\S+[ \t]/.exec(text)?.[0].length ?? 0;
  const starts = [0, afterLeadingBrackets(text), sigil, sigil + afterLeadingBrackets(text.slice(sigil))];
  const rest = withoutTrailingBrackets(text);
  const ends = [text, text.trimEnd(), rest, rest.replace(/\[\]$/, '')].map(({ length }) => length);
  const fragments = new Set(starts.flatMap((start) => ends.map((end) => text.slice(start, end))));
  fragments.delete('');
  return fragments;
}
