import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { attempt, DocumentError, LIMITS } from '@kblint/core';

/** Tells whether a server sends a file as a page. */
export const isPage = (url: string): boolean => /\.x?html?$/i.test(url);

/** A build wrote this folder. Its files go by their URLs, such as `/guide/index.html`. */
export class BuiltFolder {
  /** This gives the path of each file on the disk. */
  readonly files = new Map<string, string>();

  /** Throws what the file system throws, or a `DocumentError`. */
  constructor(readonly path: string) {
    const top = realpathSync(path);
    const pending: [url: string, folder: string, above: string[]][] = [['', top, [top]]];
    for (const [url, folder, above] of pending) {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const own = join(folder, entry.name);
        const real = entry.isSymbolicLink() ? attempt(() => realpathSync(own)) : own;
        // A link may lead neither out of the folder nor round in a circle.
        if (!real?.startsWith(top + sep) || above.includes(real)) continue;
        if (this.files.size + pending.length > LIMITS.builtFiles)
          throw new DocumentError('limit', `it holds more than ${LIMITS.builtFiles} files`);
        const kind = entry.isSymbolicLink() ? statSync(real) : entry;
        const name = `${url}/${entry.name.normalize()}`;
        if (kind.isDirectory() && entry.name !== '.git') pending.push([name, real, [...above, real]]);
        else if (kind.isFile()) this.files.set(name, real);
      }
    }
  }

  /** Returns the file that a static server answers a path with: that file, a folder's index, or `a.html` for `a`. */
  fileAt(path: string): string | undefined {
    const candidates = path.endsWith('/') ? [`${path}index.html`] : [path, `${path}/index.html`, `${path}.html`];
    return candidates.find((each) => this.files.has(each));
  }

  /** Throws what the file system throws, or a `DocumentError`. */
  text(url: string): string {
    const path = this.files.get(url) ?? '';
    if (statSync(path).size > LIMITS.fileBytes)
      throw new DocumentError('limit', `it is larger than ${LIMITS.fileBytes / 2 ** 20} MiB`);
    return readFileSync(path, 'utf8');
  }

  writtenAt(url: string): number {
    return statSync(this.files.get(url) ?? '').mtimeMs;
  }
}
