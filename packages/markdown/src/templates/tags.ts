import { matchAt, type Range } from '@kblint/core';
import { isAlone, type MarkDetails, type Mask, rangeOf } from '../host-syntax/mask.ts';

// What the template languages share.

/** A pattern for a tag between two delimiters. It ends at the next opening, blank line or fence, so a stray one is harmless. */
export const tagPattern = (...pairs: [opening: string, closing: string][]): RegExp =>
  new RegExp(
    pairs.map(([opening, closing]) => `${opening}(?:(?!${opening}|\`\`\`|\\n\\n)[^]){0,4000}?${closing}`).join('|'),
    'g',
  );

const DEFINITION_BELOW = /[ \t]*\n[ \t>]*\[[^\]\n]+\]:/y;

/** A tag on its own line continues the paragraph or list above it, but it is no table row and hides no definition. */
export function maskTemplate(mask: Mask, range: Range, details?: MarkDetails): void {
  const { text } = mask;
  DEFINITION_BELOW.lastIndex = range.end;
  const isBlock =
    isAlone(text, range) &&
    (DEFINITION_BELOW.test(text) || /\|[ \t]*\n[ \t>]*$/.test(text.slice(Math.max(0, range.start - 40), range.start)));
  mask.raw(range, 'template', { shape: isBlock ? 'block' : 'word', ...details });
}

/** Finds the tags that close others. One that is looked for in vain is not looked for again. */
export function closerFinder(
  text: string,
  patternOf: (name: string) => string,
): (name: string, from: number) => Range | undefined {
  const absent = new Set<string>();
  return (name, from) => {
    if (absent.has(name)) return undefined;
    const match = matchAt(new RegExp(patternOf(name), 'g'), text, from);
    if (!match) absent.add(name);
    return match ? rangeOf(match) : undefined;
  };
}
