import { realpathSync } from 'node:fs';
import nodePath, { type PlatformPath } from 'node:path';
import { paths } from '@kblint/core';

/** A path as kblint spells it inside: absolute, with `/`, and with a capital for a drive. */
export function absolutePath(cwd: string, path = '.', system: PlatformPath = nodePath): string {
  const absolute = system.resolve(cwd, path);
  if (system.sep === '/') return absolute;
  return absolute
    .replaceAll('\\', '/')
    .replace(/^\/\/[?.]\/(?:(?=[a-z]:)|UNC(\/))/i, '$1$1')
    .replace(/^(\/\/[^/]+\/[^/]+)\/$/, '$1')
    .replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
}

/** A typed path or glob with `/` between its names. Only on Windows is `\` no escape. */
export const withSlashes = (typed: string, system: PlatformPath = nodePath): string =>
  typed.replaceAll(system.sep, '/');

/** Whether a name makes a plain file. On Windows, `a.md:b` is a hidden stream of `a.md`, and `nul.md` a device. */
export const isFileName = (name: string, system: PlatformPath = nodePath): boolean =>
  system.sep === '/' || !/[<>:"|?*\\\p{Cc}]|[. ]$|^(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$)/iu.test(name);

/** The path with all links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return absolutePath(realpathSync.native(path));
  } catch {
    const folder = paths.dirname(path);
    return folder === path ? path : absolutePath(realPath(folder), `./${paths.basename(path)}`);
  }
}
