import type { FileContext } from '@kblint/core';
import type { Flavor } from './flavor.ts';
import { github } from './github.ts';

/** In order of precedence, for a folder with the markers of several. */
export const flavors: readonly Flavor[] = [github];

/** The host whose syntax a file may hold. */
export const flavorOf = ({ site }: Pick<FileContext, 'site'>): Flavor =>
  flavors.find(({ name }) => name === site.flavor) ?? github;

/** The host on which a file is read, and so the one that makes its anchors and follows its links. */
export function readerOf(file: FileContext): Flavor {
  const flavor = flavorOf(file);
  return flavor.publishes?.(file) === false ? github : flavor;
}
