import { posix } from 'node:path';

// Inside kblint every path is absolute and uses `/`, on Windows too.

/** `/`, a drive such as `C:/`, or a share such as `//server/docs`. */
const rootOf = (path: string) => /^\/\/[^/]+\/[^/]+|^[^/]*\/?/.exec(path)?.[0] ?? '';

export function dirname(path: string): string {
  if (path[1] === '/' && path === rootOf(path)) return path;
  const slash = path.lastIndexOf('/');
  return slash === path.indexOf('/') ? path.slice(0, slash + 1) : path.slice(0, slash);
}

export const basename = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** In lower case, with the dot; empty if there is none. */
export function extension(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot).toLowerCase() : '';
}

const ON_WINDOWS_VOLUME = /^(?:[A-Za-z]:\/|\/\/)/;
const NEEDS_NORMALISING = /(?:^|\/)\.{0,2}(?:\/|$)/;
const PLAIN_URL = /^(?:\/[^/.][^/]*)+\/?$/;

/** Joins and normalises. The result has no trailing slash, unless it is a root. */
export function join(folder: string, relative: string): string {
  const joined = folder.endsWith('/') ? folder + relative : `${folder}/${relative}`;
  if (!NEEDS_NORMALISING.test(relative)) return joined;
  // Most URLs have nothing wrong with them but a slash at either end.
  if (folder === '/' && PLAIN_URL.test(relative)) return relative.endsWith('/') ? relative.slice(0, -1) : relative;
  // No `..` leads above a drive or a share.
  const root = /^\/\/[^/]+\/[^/]+|^[A-Za-z]:(?=\/)/.exec(folder)?.[0] ?? '';
  const path = root + posix.normalize(joined.slice(root.length));
  return path.endsWith('/') && path.indexOf('/') < path.length - 1 ? path.slice(0, -1) : path;
}

/** Whether `path` is the folder or lies below it. */
export const isInside = (folder: string, path: string): boolean =>
  path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'));

/** No relative path leads to another drive, so such a path stays absolute. */
export function relative(folder: string, path: string): string {
  if (isInside(folder, path)) return path.slice(folder.endsWith('/') ? folder.length : folder.length + 1);
  if (ON_WINDOWS_VOLUME.test(path) && rootOf(path) !== rootOf(folder)) return path;
  return posix.relative(`/${folder}`, `/${path}`);
}

/** Lists the folders that hold a file, from its own up to `top`. */
export function foldersAbove(path: string, top: string): string[] {
  const folders: string[] = [];
  for (let folder = path; folder !== top && isInside(top, folder); folders.push(folder)) folder = dirname(folder);
  return folders;
}

/** Returns the deepest folder that holds all of some files. */
export function commonFolder(files: readonly string[]): string {
  let folder = dirname(files[0] as string);
  while (!files.every((path) => isInside(folder, path))) folder = dirname(folder);
  return folder;
}
