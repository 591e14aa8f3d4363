import { DataError, type DataFormat, lazyImport, messageOf, parseData, paths, UserError } from '@kblint/core';
import type { Loader, PublicExplorer } from 'cosmiconfig';
import type { FileTree } from '../file-tree.ts';
import { ioError } from '../io-errors.ts';
import { importDefault } from './modules.ts';

const cosmiconfig = lazyImport<typeof import('cosmiconfig')>('cosmiconfig');

const DATA_FORMATS: Record<string, DataFormat> = {
  '.json': 'json',
  '.jsonc': 'json',
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.toml': 'toml',
};
const SCRIPT_EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];
const EXTENSIONS = [...Object.keys(DATA_FORMATS), ...SCRIPT_EXTENSIONS];

/** In order of precedence within one folder. */
export const CONFIG_NAMES = [
  '.kblintrc',
  ...EXTENSIONS.map((extension) => `.kblintrc${extension}`),
  ...EXTENSIONS.map((extension) => `kblint.config${extension}`),
  ...['', ...EXTENSIONS].map((extension) => `.config/kblintrc${extension}`),
  'package.json',
];

export interface ConfigFile {
  path: string;
  data: unknown;
}

/** Reads config files through cosmiconfig, which is loaded only once a folder is seen to hold one. */
export class ConfigFiles {
  #explorer: PublicExplorer | undefined;

  constructor(
    private readonly tree: FileTree,
    private readonly displayName: (path: string) => string,
  ) {}

  get #cosmiconfig(): PublicExplorer {
    // cosmiconfig reads as UTF-8; the tree also knows byte order marks, UTF-16 and unsaved buffers.
    const data: Loader = (path) => {
      const { text } = this.tree.read(path.replaceAll('\\', '/'));
      return parseData(DATA_FORMATS[paths.extension(path)] ?? (/^\s*\{/.test(text) ? 'json' : 'yaml'), text) ?? {};
    };
    const loaders = Object.fromEntries(
      ['noExt', ...EXTENSIONS].map((key) => [key, SCRIPT_EXTENSIONS.includes(key) ? importDefault : data]),
    );
    this.#explorer ??= cosmiconfig().cosmiconfig('kblint', {
      searchPlaces: CONFIG_NAMES,
      mergeSearchPlaces: false,
      loaders,
    });
    return this.#explorer;
  }

  /** The config that lies in this very folder. */
  async inFolder(folder: string): Promise<ConfigFile | undefined> {
    for (const name of CONFIG_NAMES) {
      if (this.tree.kindAt(folder, name) !== 'file') continue;
      const path = paths.join(folder, name);
      if (name !== 'package.json') return this.load(path);
      if (!/"kblint"\s*:\s*\{/.test(this.tree.readText(path) ?? '')) return undefined;
      const file = await this.load(path);
      return file.data === undefined ? undefined : file;
    }
    return undefined;
  }

  async load(path: string): Promise<ConfigFile> {
    const name = this.displayName(path);
    try {
      const result = await this.#cosmiconfig.load(this.tree.onDisk(path));
      return { path, data: result?.config ?? (paths.basename(path) === 'package.json' ? undefined : {}) };
    } catch (error) {
      if (error instanceof DataError)
        throw new UserError(`${name}:${error.line}: ${error.message}. Mend the config's syntax.`);
      if ((error as NodeJS.ErrnoException).syscall) throw ioError('read', name, error);
      throw new UserError(`${name}: the config cannot be loaded: ${messageOf(error).split('\n')[0]}`);
    }
  }
}
