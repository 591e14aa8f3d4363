import { basename, extension } from './paths.ts';

const INDEX_NAMES: readonly string[] = ['index', '_index', 'README'];

/** Hosts take `README` in any letter case, and the other names only as they are. */
const isAmong = (name: string, names: readonly string[]) =>
  names.includes(name) || (name.toUpperCase() === 'README' && names.includes('README'));

/** Tells whether a file stands for its folder, as `guide/index.md` does. */
export function isIndexPage(path: string, names = INDEX_NAMES): boolean {
  const name = basename(path);
  return isAmong(name.slice(0, name.length - extension(name).length), names);
}

/** Takes the name of an index page off a path that has no extension: `a/index` gives `a/`, and `a/b` stays. */
export function withoutIndex(stem: string, names = INDEX_NAMES): string {
  const name = basename(stem);
  return isAmong(name, names) ? stem.slice(0, -name.length) : stem;
}
