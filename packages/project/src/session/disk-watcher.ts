import { type FSWatcher, statSync, watch } from 'node:fs';
import { attempt, paths } from '@kblint/core';
import { realPath, withSlashes } from '@kblint/files';

/** A save is several events: a truncation and writes, or a write and renames. They come closer together than this. */
const QUIET_MS = 50;

/** Errors that the listing of the folder meets as well. */
const UNREADABLE = new Set(['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM', 'ELOOP', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);

const isFolder = (path: string) => attempt(() => statSync(path).isDirectory()) ?? false;

/** Linux has no such watcher; Node would make one for every file. */
const HAS_TREE_WATCHER = process.platform === 'win32' || process.platform === 'darwin';

/**
 * Watches folders, and tells of each path in them once it has come to rest. Watching folders and not files takes a
 * hundred handles for ten thousand notes, and outlives an editor's atomic save, which replaces the file.
 */
export class DiskWatcher {
  /** Those whose entries are of interest, each with its own watcher unless a tree's serves it. */
  readonly #folders = new Map<string, FSWatcher | undefined>();
  /** By root. A watcher is opened when a folder needs it. */
  readonly #trees = new Map<string, FSWatcher | undefined>();
  readonly #timers = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly onChange: (path: string) => void,
    private readonly onFailure: (folder: string, error: unknown) => void,
    private readonly watchesTrees = HAS_TREE_WATCHER,
  ) {}

  #open(folder: string, recursive: boolean): FSWatcher {
    const watcher = watch(folder, { recursive }, (event, name) => {
      const path = name ? paths.join(folder, withSlashes(name)) : folder;
      if (name && !this.#folders.has(paths.dirname(path))) return;
      // Some systems call a folder changed whenever a file in it is.
      if (event === 'rename' || !name || !isFolder(path)) this.#debounce(path);
    });
    return watcher.on('error', () => this.#debounce(folder));
  }

  /** A tree's watcher follows no symbolic link. */
  #treeOf(folder: string): string | undefined {
    return [...this.#trees.keys()].find(
      (root) =>
        paths.isInside(root, folder) && realPath(folder) === paths.join(realPath(root), paths.relative(root, folder)),
    );
  }

  /** Has one watcher serve all below a folder, where the system can: on Windows, a watched folder pins its parents. */
  cover(root: string): void {
    if (!this.watchesTrees || this.#treeOf(root)) return;
    const below = [...this.#folders.keys()].filter((folder) => paths.isInside(root, folder));
    this.remove(root);
    for (const other of this.#trees.keys()) if (paths.isInside(root, other)) this.#trees.delete(other);
    this.#trees.set(root, undefined);
    for (const folder of below) this.add(folder);
  }

  add(folder: string): void {
    if (this.#folders.has(folder)) return;
    try {
      const root = this.#treeOf(folder);
      if (root && !isFolder(folder)) return;
      if (root && !this.#trees.get(root)) this.#trees.set(root, this.#open(root, true));
      this.#folders.set(folder, root ? undefined : this.#open(folder, false));
    } catch (error) {
      if (!UNREADABLE.has((error as NodeJS.ErrnoException).code ?? '')) this.onFailure(folder, error);
    }
  }

  has(folder: string): boolean {
    return this.#folders.has(folder);
  }

  /** Stops watching a folder and those below it, which may have been moved or replaced. */
  remove(root: string): void {
    for (const [folder, watcher] of this.#folders) {
      if (!paths.isInside(root, folder)) continue;
      watcher?.close();
      this.#folders.delete(folder);
    }
    for (const [folder, watcher] of this.#trees) {
      if (!paths.isInside(root, folder)) continue;
      watcher?.close();
      this.#trees.set(folder, undefined);
    }
  }

  #debounce(path: string): void {
    clearTimeout(this.#timers.get(path));
    const rest = () => {
      this.#timers.delete(path);
      this.onChange(path);
    };
    this.#timers.set(path, setTimeout(rest, QUIET_MS));
  }

  close(): void {
    for (const watcher of [...this.#folders.values(), ...this.#trees.values()]) watcher?.close();
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#folders.clear();
    this.#trees.clear();
  }
}
