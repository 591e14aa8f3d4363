import { pathMatcher } from '@kblint/core';

/** Returns the patterns of a file such as `.eleventyignore`, without its comments. */
export const globsIn = (text: string): string[] =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));

/**
 * Returns a test for the paths that some globs exclude. They are read as in `.gitignore`: a folder covers all below
 * it, and `!` takes paths out again. A name without a slash fits at any depth, unless `fromTop` is set.
 */
export function matchesGlobs(globs: readonly string[], { fromTop = false } = {}): (path: string) => boolean {
  return pathMatcher(fromTop ? globs.map((glob) => glob.replace(/^(!?)(?:\.?\/)?/, '$1/')) : globs);
}
