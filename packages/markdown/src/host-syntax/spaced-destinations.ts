import { matchRanges } from '@kblint/core';
import type { Mask } from './mask.ts';

const DESTINATION = /\]\(((?:[^()\n"<`]|\([^()\n]*\)){1,1000})\)/g;

/** Hides the spaces in destinations from the parser, for hosts that allow them there. */
export function maskSpacedDestinations(mask: Mask): void {
  for (const match of mask.matches('](', DESTINATION)) {
    const [, destination = ''] = match;
    if (!destination.includes(' ') || / '.*' ?$/.test(destination)) continue;
    for (const spaces of matchRanges(destination, /(?<=\S) +(?=\S)/g, match.index + 2)) mask.add(spaces);
  }
}
