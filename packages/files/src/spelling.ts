import { existsSync, readdirSync } from 'node:fs';
import { attempt, foldName, paths } from '@kblint/core';
import { realPath } from './system-paths.ts';

/** What it takes to spell a path. */
export interface NameLookup {
  /** A quick test, which may miss. */
  isExact(folder: string, name: string): boolean;
  names(folder: string): Iterable<string>;
  /** The last name of the real path, if the system opens anything under this one. */
  opens(path: string): string | undefined;
}

export const DISK_NAMES: NameLookup = {
  // Spares a disk that minds case the listing of each folder on the way, which may be huge.
  isExact(folder, name) {
    const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
    return /^[ -}]*$/.test(name) && (other === name || !existsSync(paths.join(folder, other)));
  },
  names: (folder) => attempt(() => readdirSync(folder)) ?? [],
  opens: (path) => (existsSync(path) ? paths.basename(realPath(path)) : undefined),
};

function nameOnDisk(folder: string, name: string, lookup: NameLookup): string {
  if (lookup.isExact(folder, name)) return name;
  const folded = foldName(name);
  const names = [...lookup.names(folder)];
  const alike = names.filter((each) => foldName(each) === folded);
  if (alike.includes(name)) return name;
  // No one can see which normal form a name is in, so the other one counts on every disk.
  const same = alike.find((each) => each.normalize() === name.normalize());
  if (same) return same;
  const opened = lookup.opens(paths.join(folder, name));
  if (opened === undefined) return name;
  // What is like no name and still opens is a short name, such as `RUNNER~1`.
  return alike[0] ?? (names.includes(opened) ? opened : name);
}

/**
 * An absolute path in the disk's own letter case and normal form, as far as it exists, so that one file has one path.
 * Symbolic links are not followed. `known` is a folder that is spelled so already.
 */
export function diskSpelling(path: string, lookup: NameLookup = DISK_NAMES, known?: string): string {
  const folder = paths.dirname(path);
  if (path === known || folder === path) return path;
  const spelled = diskSpelling(folder, lookup, known);
  return paths.join(spelled, nameOnDisk(spelled, paths.basename(path), lookup));
}
