import { posix } from 'node:path';

// Inside kblint every path is absolute and uses `/`, on Windows too.

export function dirname(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash === path.indexOf('/') ? path.slice(0, slash + 1) : path.slice(0, slash);
}

export const basename = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** In lower case, with the dot; empty if there is none. */
export function extension(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot).toLowerCase() : '';
}

const NEEDS_NORMALISING = /(?:^|\/)\.{0,2}(?:\/|$)/;

/** Joins and normalises. The result has no trailing slash, unless it is a root. */
export function join(folder: string, relative: string): string {
  const joined = folder.endsWith('/') ? folder + relative : `${folder}/${relative}`;
  if (!NEEDS_NORMALISING.test(relative)) return joined;
  const share = folder.startsWith('//') ? '/' : '';
  const path = share + posix.normalize(joined);
  return path.endsWith('/') && path.indexOf('/') < path.length - 1 ? path.slice(0, -1) : path;
}

/** Whether `path` is the folder or lies below it. */
export const isInside = (folder: string, path: string): boolean =>
  path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'));

export function relative(folder: string, path: string): string {
  if (isInside(folder, path)) return path.slice(folder.endsWith('/') ? folder.length : folder.length + 1);
  return posix.relative(`/${folder}`, `/${path}`);
}
