import { type FSWatcher, statSync, watch } from 'node:fs';
import { paths } from '@kblint/core';

/** A save is several events: a truncation and writes, or a write and renames. They come closer together than this. */
const QUIET_MS = 50;

/** Errors that the listing of the folder meets as well. */
const UNREADABLE = new Set(['ENOENT', 'ENOTDIR', 'EACCES', 'EPERM', 'ELOOP', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/**
 * Watches single folders, and tells of each path in them once it has come to rest. Watching folders and not files takes
 * a hundred handles for ten thousand notes, and outlives an editor's atomic save, which replaces the file.
 */
export class DiskWatcher {
  readonly #folders = new Map<string, FSWatcher>();
  readonly #timers = new Map<string, NodeJS.Timeout>();

  constructor(
    private readonly onChange: (path: string) => void,
    private readonly onFailure: (folder: string, error: unknown) => void,
  ) {}

  add(folder: string): void {
    if (this.#folders.has(folder)) return;
    try {
      const watcher = watch(folder, (event, name) => {
        const path = name ? paths.join(folder, name) : folder;
        // Some systems call a folder changed whenever a file in it is.
        if (event === 'rename' || !name || !isFolder(path)) this.#debounce(path);
      });
      watcher.on('error', () => this.#debounce(folder));
      this.#folders.set(folder, watcher);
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
      watcher.close();
      this.#folders.delete(folder);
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
    for (const watcher of this.#folders.values()) watcher.close();
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#folders.clear();
  }
}
