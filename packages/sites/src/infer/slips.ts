import { isSlip, WordIndex } from '@kblint/core';

/** Returns a search for the names that a written one is a slip for. It sorts them when it is first used. */
export function slipFinder(names: Iterable<string>): (written: string) => string[] {
  let index: WordIndex | undefined;
  return (written) => {
    index ??= new WordIndex(names);
    return index.around(written).filter((name) => isSlip(written, name));
  };
}
