import { fileURLToPath } from 'node:url';
import { attempt } from '@kblint/core';
import { absolutePath, diskSpelling } from '@kblint/files';

/** The paths of open files, which have to stay the same until they are closed, and are asked for at each key. */
const held = new Map<string, string>();

/** `undefined` for what is no file, such as an untitled buffer or an old revision. */
export const typedPathOf = (uri: string): string | undefined => attempt(() => absolutePath(fileURLToPath(uri)));

/** As the disk spells it. An editor keeps the letter case that a folder was opened with. */
export function pathOf(uri: string): string | undefined {
  const typed = held.has(uri) ? undefined : typedPathOf(uri);
  return typed === undefined ? held.get(uri) : diskSpelling(typed);
}

export function holdPath(uri: string, path: string | undefined): void {
  if (path === undefined) held.delete(uri);
  else held.set(uri, path);
}
