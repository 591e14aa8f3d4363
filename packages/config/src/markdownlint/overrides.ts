import { lazyImport } from '@kblint/core';
import { declarerOf, effectiveRules, type FolderSettings, rulingFile, type Settings } from './settings.ts';

const picomatch = lazyImport<typeof import('picomatch')>('picomatch');

/** The rule settings of the files that a filter takes. */
export interface Variant {
  filter: readonly string[];
  settings: Settings;
}

/** The `overrides` of the last of some nested folders. A file gets the first that takes it. */
export function variantsOf(nested: readonly FolderSettings[]): Variant[] {
  const overrides = rulingFile(nested) ? [] : (declarerOf(nested, 'overrides')?.options?.overrides ?? []);
  return overrides.map(({ filter, config, combine }) => ({
    filter,
    settings: combine === 'merge' ? { ...effectiveRules(nested), ...config } : config,
  }));
}

export const isNegated = (glob: string): boolean => /^!(?!\()/.test(glob);

/** Unlike kblint's globs, a filter matches whole paths only. If it only excludes, it starts from all. */
export function filterMatcher(filter: readonly string[]): (relative: string) => boolean {
  const tests = filter.map((glob) => ({
    takes: !isNegated(glob),
    test: picomatch()(glob.slice(isNegated(glob) ? 1 : 0) || '/', { dot: true, windows: false }),
  }));
  return (relative) => tests.findLast(({ test }) => test(relative))?.takes ?? filter.every(isNegated);
}
