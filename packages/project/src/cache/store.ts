import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';

export const CACHE_FOLDER = '.kblint-cache';
const NEWLINE = 10;

/**
 * Lines of text by key, in one file that is replaced whole. A checksum on the first line rules out a damaged file, and
 * a value is decoded only when it is asked for.
 */
export class Store {
  readonly #values = new Map<string, Buffer | string>();
  #changed = false;

  constructor(
    private readonly cwd: string,
    /** Names the code that wrote the file. Any other code ignores it. */
    private readonly build: string,
    private readonly name = 'results',
  ) {
    try {
      this.#load(readFileSync(this.#path));
    } catch {
      this.#values.clear();
    }
  }

  get #path(): string {
    return join(this.cwd, CACHE_FOLDER, this.name);
  }

  #header(body: Buffer): string {
    return `kblint-cache ${this.build} ${body.length} ${crc32(body)}\n`;
  }

  #load(bytes: Buffer): void {
    const body = bytes.subarray(bytes.indexOf(NEWLINE) + 1);
    if (bytes.toString('latin1', 0, bytes.length - body.length) !== this.#header(body)) return;
    for (let at = 0; at < body.length; ) {
      const keyEnd = body.indexOf(NEWLINE, at);
      const valueEnd = body.indexOf(NEWLINE, keyEnd + 1);
      if (keyEnd < 0 || valueEnd < 0) throw new RangeError('an entry is cut short');
      this.#values.set(JSON.parse(body.toString('utf8', at, keyEnd)), body.subarray(keyEnd + 1, valueEnd));
      at = valueEnd + 1;
    }
  }

  get(key: string): string | undefined {
    return this.#values.get(key)?.toString();
  }

  /** `value` holds no line end. */
  set(key: string, value: string): void {
    this.#values.set(key, value);
    this.#changed = true;
  }

  /** Writes the entries that are still of use, if any has changed. Throws what the file system throws. */
  save(keep: (key: string) => boolean): void {
    if (!this.#changed) return;
    const lineEnd = Buffer.from('\n');
    const parts: Buffer[] = [];
    for (const [key, value] of this.#values) {
      if (keep(key)) parts.push(Buffer.from(`${JSON.stringify(key)}\n`), Buffer.from(value), lineEnd);
    }
    const body = Buffer.concat(parts);
    const folder = join(this.cwd, CACHE_FOLDER);
    if (mkdirSync(folder, { recursive: true })) writeFileSync(join(folder, '.gitignore'), '*\n');
    const temporary = `${this.#path}.${process.pid}-${Math.random().toString(36).slice(2)}`;
    try {
      writeFileSync(temporary, Buffer.concat([Buffer.from(this.#header(body)), body]), { flag: 'wx' });
      renameSync(temporary, this.#path);
    } finally {
      rmSync(temporary, { force: true });
    }
  }
}
