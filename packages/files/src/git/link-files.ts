import { lstatSync } from 'node:fs';
import { attempt, paths, remember } from '@kblint/core';
import { readBytes } from '../read-file.ts';
import { absolutePath } from '../system-paths.ts';
import type { Checkouts } from './checkouts.ts';

const MAX_HOPS = 40;

/** Where git makes no symbolic links, as on Windows by default, it writes a text file that holds the link's target. */
export class LinkFiles {
  readonly #folders = new Map<string, string>();

  constructor(private readonly checkouts: Checkouts) {}

  /** Whether a folder with these entries may hold such a file. */
  mayLieIn(folder: string, entries: readonly { name: string }[]): boolean {
    const mayBeTop = entries.some(({ name }) => name === '.git');
    return this.checkouts.around(folder, mayBeTop)?.tracksLinkIn(folder) ?? false;
  }

  /** The target as written, if the path is such a file. */
  targetOf(path: string): string | undefined {
    const checkout = this.checkouts.around(paths.dirname(path));
    if (!checkout?.tracksLink(path)) return undefined;
    const text = attempt(() => (lstatSync(path).isFile() ? readBytes(path).toString() : undefined));
    // Where git does make links, a document may have been put in the place of one.
    return checkout.makesLinks && !/^[^\r\n]+$/.test(text ?? '') ? undefined : text;
  }

  /** The path with each such file on its way replaced by its target. Throws on a loop, as the system would. */
  follow(path: string, hops = 0): string {
    const folder = paths.dirname(path);
    if (folder === path) return path;
    const parent = remember(this.#folders, folder, () => this.follow(folder, hops));
    const here = parent === folder ? path : paths.join(parent, paths.basename(path));
    const target = this.targetOf(here);
    if (target === undefined) return here;
    if (hops === MAX_HOPS) throw Object.assign(new Error('too many symbolic links'), { code: 'ELOOP' });
    return this.follow(absolutePath(parent, target), hops + 1);
  }

  forget(): void {
    this.#folders.clear();
  }
}
