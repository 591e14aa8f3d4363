import { lazyImport } from './lazy.ts';

/** @internal Its types are not shipped. */
export const picomatch = lazyImport<typeof import('picomatch')>('picomatch');

/** Some systems store the accents in a file's name apart from their letters. */
const spellingsOf = (glob: string) => [...new Set([glob, glob.normalize('NFC'), glob.normalize('NFD')])];

/**
 * Matches paths relative to a config's folder. A pattern without `/` matches at any depth, one that names a folder
 * matches all below it, and a later `!pattern` takes paths out again.
 */
export function pathMatcher(patterns: string | readonly string[]): (relative: string) => boolean {
  const tests = [patterns].flat().map((pattern) => {
    const negated = pattern.startsWith('!');
    const bare = pattern.slice(negated ? 1 : 0).replace(/\/+$/, '');
    const glob = bare.includes('/') ? bare.replace(/^\.?\//, '') : `**/${bare}`;
    // The presets' own patterns are of this form, and should not cost a run the glob library.
    const suffix = /^\*\*\/\*(\.\w+)$/.exec(glob)?.[1];
    const test = suffix
      ? (path: string) => path.toLowerCase().endsWith(suffix.toLowerCase())
      : picomatch()(
          spellingsOf(glob).flatMap((each) => [each || '**', `${each}/**`]),
          { dot: true },
        );
    return { negated, test };
  });
  return (relative) => tests.findLast(({ test }) => test(relative))?.negated === false;
}
