import { lazyImport, paths } from '@kblint/core';
import type { Ignore } from 'ignore';
import type { FileTree } from './file-tree.ts';
import { ioError } from './io-errors.ts';

const ignore = lazyImport<typeof import('ignore')>('ignore');
export const IGNORE_FILES = ['.gitignore', '.kblintignore'];

/** Passing over one that cannot be read would let a fix change the files that it keeps out. */
export function readIgnoreFile(tree: FileTree, path: string): string | undefined {
  try {
    return tree.read(path).text;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw ioError('read', path, error);
  }
}

interface Layer {
  folder: string;
  matcher: Ignore;
  outer: Layer | undefined;
}

/** `.gitignore` and `.kblintignore`, as git reads them: the deepest file that has an opinion wins. */
export class IgnoreFiles {
  readonly #layers = new Map<string, Layer | undefined>();
  readonly #folders = new Map<string, boolean>();

  constructor(private readonly tree: FileTree) {}

  #layersAt(folder: string): Layer | undefined {
    if (this.#layers.has(folder)) return this.#layers.get(folder);
    const entries = this.tree.list(folder);
    const parent = paths.dirname(folder);
    let layer = parent === folder || entries?.has('.git') ? undefined : this.#layersAt(parent);
    for (const name of IGNORE_FILES) {
      const patterns = entries?.get(name) === 'file' && readIgnoreFile(this.tree, paths.join(folder, name));
      if (patterns)
        layer = {
          folder,
          matcher: ignore()({ ignorecase: false }).add(patterns.normalize().split(/\r\n?|\n/)),
          outer: layer,
        };
    }
    this.#layers.set(folder, layer);
    return layer;
  }

  /** Whether a path is ignored, supposing that the folder it is in is not. */
  matches(path: string, isFolder: boolean): boolean {
    for (let layer = this.#layersAt(paths.dirname(path)); layer; layer = layer.outer) {
      const relative = paths.relative(layer.folder, path).normalize();
      // A folder that was named on the command line is checked although its parent's file ignores it.
      if (relative.includes('/') && layer.matcher.ignores(`${paths.dirname(`/${relative}`).slice(1)}/`)) continue;
      const { ignored, unignored } = layer.matcher.test(isFolder ? `${relative}/` : relative);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** Whether a path, or a folder above it and below `root`, is ignored. */
  ignores(path: string, root: string, isFolder = false): boolean {
    const parent = paths.dirname(path);
    if (path === root || parent === path) return false;
    const key = `${root}\0${parent}`;
    const above = this.#folders.get(key) ?? this.ignores(parent, root, true);
    this.#folders.set(key, above);
    return above || this.matches(path, isFolder);
  }
}
