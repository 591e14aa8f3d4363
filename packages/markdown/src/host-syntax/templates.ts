import type { Range } from '@kblint/core';
import { isAlone, type MarkDetails, type Mask, rangeOf } from './mask.ts';

// The syntax that site generators share.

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
    const pattern = new RegExp(patternOf(name), 'g');
    pattern.lastIndex = from;
    const match = pattern.exec(text);
    if (!match) absent.add(name);
    return match ? rangeOf(match) : undefined;
  };
}

/** Lines that open or close a container, and other directives of one line. The pattern matches just the directive. */
export function maskLines(mask: Mask, hint: string, pattern: RegExp, name: string, details?: MarkDetails): void {
  for (const match of mask.matches(hint, pattern)) {
    const range = rangeOf(match);
    if (isAlone(mask.text, range)) mask.raw(range, name, { shape: 'block', ...details });
  }
}

const COLON_FENCE = /(?<=^|[ \t>]):::(?:.*\S)?/gm;

export const maskColonFences = (mask: Mask): void => maskLines(mask, ':::', COLON_FENCE, 'fence');

const DESTINATION = /\]\(((?:[^()\n"<`]|\([^()\n]*\)){1,1000})\)/g;

/** Hides the spaces in destinations from the parser, for hosts that allow them there. */
export function maskSpacedDestinations(mask: Mask): void {
  for (const match of mask.matches('](', DESTINATION)) {
    const [, destination = ''] = match;
    if (!destination.includes(' ') || / '.*' ?$/.test(destination)) continue;
    for (const spaces of destination.matchAll(/(?<=\S) +(?=\S)/g)) {
      const start = match.index + 2 + spaces.index;
      mask.add({ start, end: start + spaces[0].length });
    }
  }
}
