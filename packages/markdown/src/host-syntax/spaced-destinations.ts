import type { Mask } from './mask.ts';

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
