import { readdirSync, realpathSync, statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { compareText, type EntryKind, paths } from '@kblint/core';
import type { TextFile } from './encoding.ts';
import { afterMoves, beforeMoves, type Move } from './moves.ts';
import { readTextFile } from './read-file.ts';

/** A path as kblint spells it inside: absolute, with `/`. */
export function absolutePath(cwd: string, path = '.'): string {
  const absolute = resolve(cwd, path);
  return sep === '/' ? absolute : absolute.replaceAll(sep, '/');
}

export const isSkippedFolder = (name: string): boolean => name.startsWith('.') || name === 'node_modules';

interface Listing {
  entries: Map<string, EntryKind>;
  /** The entries that are symbolic links. */
  links?: Set<string>;
  /** Links to nothing, named pipes and the like. */
  irregular?: string[];
}

function followLink(path: string): EntryKind | undefined {
  try {
    const stats = statSync(path);
    return stats.isDirectory() ? 'folder' : stats.isFile() ? 'file' : undefined;
  } catch {
    return undefined;
  }
}

function readListing(folder: string): Listing {
  const listing: Listing = { entries: new Map() };
  for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareText(a.name, b.name))) {
    let kind: EntryKind | undefined = entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : undefined;
    if (entry.isSymbolicLink()) {
      kind = followLink(paths.join(folder, entry.name));
      listing.links ??= new Set();
      listing.links.add(entry.name);
    }
    if (kind) listing.entries.set(entry.name, kind);
    else listing.irregular = [...(listing.irregular ?? []), entry.name];
  }
  return listing;
}

/** Is told of each look at the disk, before it is taken. */
export interface TreeObserver {
  willList(folder: string): void;
  willRead(path: string): void;
}

/** The disk, with each folder read once, and with unsaved buffers and planned moves laid over it. */
export class FileTree {
  readonly #listings = new Map<string, Listing | Error>();
  readonly #filesUnder = new Map<string, string[]>();
  readonly #buffers = new Map<string, TextFile>();
  #moves: readonly Move[] = [];
  #removed: readonly string[] = [];

  constructor(
    private readonly observer?: TreeObserver,
    /** A walk enters no linked folder that leaves it. */
    private readonly boundary?: string,
  ) {}

  #listing(folder: string): Listing | Error {
    let listing = this.#listings.get(folder);
    if (listing) return listing;
    this.observer?.willList(folder);
    try {
      listing = readListing(this.onDisk(folder));
    } catch (error) {
      listing = error as Error;
    }
    for (const path of this.#removed) {
      if (path === folder) listing = new Error('it is about to be removed');
      else if (paths.dirname(path) === folder) (listing as Partial<Listing>).entries?.delete(paths.basename(path));
    }
    for (const path of [...this.#moves.map(({ to }) => to), ...this.#buffers.keys()]) {
      if (path === folder || !paths.isInside(folder, path)) continue;
      const [name = '', deeper] = paths.relative(folder, path).split('/');
      if (listing instanceof Error) listing = { entries: new Map() };
      const isFolder = deeper || (!this.#buffers.has(path) && followLink(this.onDisk(path)) === 'folder');
      listing.entries.set(name, isFolder ? 'folder' : 'file');
    }
    this.#listings.set(folder, listing);
    return listing;
  }

  list(folder: string): ReadonlyMap<string, EntryKind> | undefined {
    const listing = this.#listing(folder);
    return listing instanceof Error ? undefined : listing.entries;
  }

  /** Whether a path lies within the boundary, if there is one, with symbolic links followed too. */
  reaches(path: string): boolean {
    const { boundary } = this;
    return !boundary || (paths.isInside(boundary, path) && paths.isInside(boundary, realPath(this.onDisk(path))));
  }

  /** Why `list` gave nothing. */
  listError(folder: string): Error | undefined {
    const listing = this.#listing(folder);
    return listing instanceof Error ? listing : undefined;
  }

  /** The names in a folder that are neither files nor folders. */
  irregular(folder: string): readonly string[] {
    return (this.#listing(folder) as Partial<Listing>).irregular ?? [];
  }

  isLink(path: string): boolean {
    return (this.#listing(paths.dirname(path)) as Partial<Listing>).links?.has(paths.basename(path)) ?? false;
  }

  /** What is at a relative path. Looks at the first name in the folder's listing, which is usually known already. */
  kindAt(folder: string, relative: string): EntryKind | undefined {
    const slash = relative.indexOf('/');
    const kind = this.list(folder)?.get(slash < 0 ? relative : relative.slice(0, slash));
    if (slash < 0) return kind;
    return kind === 'folder'
      ? this.kindAt(paths.join(folder, relative.slice(0, slash)), relative.slice(slash + 1))
      : undefined;
  }

  /**
   * The folders below and including `root`, without hidden ones and `node_modules`. A linked folder is entered only
   * if it leads somewhere new, so loops end and nothing is seen twice.
   */
  *folders(root: string, enter: (folder: string) => boolean = () => true): Iterable<string> {
    const roots = [root];
    const seen: string[] = [];
    for (const start of roots) {
      if (start !== root) {
        if (seen.length === 0) seen.push(realPath(root));
        const real = realPath(start);
        if (this.boundary !== undefined && !paths.isInside(this.boundary, real)) continue;
        if (seen.some((other) => paths.isInside(other, real) || paths.isInside(real, other))) continue;
        seen.push(real);
      }
      const stack = [start];
      for (let folder = stack.pop(); folder !== undefined; folder = stack.pop()) {
        yield folder;
        for (const [name, kind] of this.list(folder) ?? []) {
          if (kind !== 'folder' || isSkippedFolder(name)) continue;
          const child = paths.join(folder, name);
          if (enter(child)) (this.isLink(child) ? roots : stack).push(child);
        }
      }
    }
  }

  filesUnder(root: string): readonly string[] {
    let files = this.#filesUnder.get(root);
    if (files) return files;
    files = [];
    for (const folder of this.folders(root)) {
      for (const [name, kind] of this.list(folder) ?? []) if (kind === 'file') files.push(paths.join(folder, name));
    }
    this.#filesUnder.set(root, files.sort());
    return files;
  }

  /** Throws what the file system throws, or a `DocumentError`. */
  read(path: string): TextFile {
    this.observer?.willRead(path);
    return this.#buffers.get(path) ?? readTextFile(this.onDisk(path));
  }

  readText(path: string): string | undefined {
    try {
      return this.read(path).text;
    } catch {
      return undefined;
    }
  }

  get hasBuffers(): boolean {
    return this.#buffers.size > 0;
  }

  get bufferPaths(): string[] {
    return [...this.#buffers.keys()];
  }

  hasBuffer(path: string): boolean {
    return this.#buffers.has(path);
  }

  /** Lays text over a path, which need not exist; `undefined` takes it away again. Returns whether a file came or went. */
  setBuffer(path: string, file: TextFile | undefined): boolean {
    if (file) this.#buffers.set(path, file);
    else this.#buffers.delete(path);
    return this.refresh(path);
  }

  /** Looks at a path again, and returns whether a file has come or gone there. */
  refresh(path: string): boolean {
    const folder = paths.dirname(path);
    if (!this.#listings.has(folder)) return folder !== path && this.refresh(folder);
    const holdsBuffer = () => this.bufferPaths.some((buffer) => paths.isInside(path, buffer));
    const kind = this.#buffers.has(path)
      ? 'file'
      : (followLink(this.onDisk(path)) ?? (holdsBuffer() ? 'folder' : undefined));
    if (folder === path || kind === this.list(folder)?.get(paths.basename(path))) return false;
    this.invalidate(path);
    return true;
  }

  /** Shows another tree, buffers included, as it will be once files and folders are moved and removed. */
  preview(base: FileTree, moves: readonly Move[], removed: readonly string[]): void {
    this.#moves = moves;
    this.#removed = [...moves.map(({ from }) => from), ...removed];
    for (const [path, file] of base.#buffers) {
      if (!removed.includes(path)) this.#buffers.set(afterMoves(moves, path), file);
    }
    this.invalidate();
  }

  /** Where a file is until the planned moves are made. */
  onDisk(path: string): string {
    return beforeMoves(this.#moves, path);
  }

  /** Forgets the listings that a change at `path` may have outdated, or all. */
  invalidate(path?: string): void {
    for (const folder of this.#listings.keys()) {
      if (path === undefined || paths.isInside(folder, path) || paths.isInside(path, folder))
        this.#listings.delete(folder);
    }
    this.#filesUnder.clear();
  }
}

/** The path with all links followed, as far as it exists. */
export function realPath(path: string): string {
  try {
    return absolutePath(realpathSync.native(path));
  } catch {
    const folder = paths.dirname(path);
    return folder === path ? path : paths.join(realPath(folder), paths.basename(path));
  }
}
