import { paths } from '@kblint/core';

/** Paths as git names them: a folder stands for all that it holds, and the normal form may not be the disk's. */
export class PathSet {
  readonly #paths: ReadonlySet<string>;

  constructor(all: Iterable<string>) {
    this.#paths = new Set(Array.from(all, (path) => path.normalize()));
  }

  covers(path: string): boolean {
    for (let each = path.normalize(); !this.#paths.has(each); each = paths.dirname(each)) {
      if (each === paths.dirname(each)) return false;
    }
    return true;
  }
}
