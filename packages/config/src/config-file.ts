import {
  attempt,
  type Config,
  DataError,
  type DataFormat,
  isRecord,
  type Language,
  lazyImport,
  parseData,
  paths,
  UserError,
} from '@kblint/core';
import { absolutePath, type FileTree, ioError } from '@kblint/files';
import type { Loader, PublicExplorer } from 'cosmiconfig';
import { manifestHolds } from './manifest.ts';
import { firstLines, importDefault } from './modules.ts';

type Explorer = Pick<PublicExplorer, 'load'>;

// cosmiconfig's entry point first reads the working folder's package.json, and fails on a byte order mark there.
const cosmiconfig = lazyImport<{ Explorer: new (options: object) => Explorer }>('cosmiconfig/dist/Explorer.js');

const DATA_FORMATS: Record<string, DataFormat> = {
  '.json': 'json',
  '.jsonc': 'json',
  '.yaml': 'yaml',
  '.yml': 'yaml',
  '.toml': 'toml',
};
const SCRIPT_EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts'];
export const isScript = (path: string): boolean => SCRIPT_EXTENSIONS.includes(paths.extension(path));
const EXTENSIONS = [...Object.keys(DATA_FORMATS), ...SCRIPT_EXTENSIONS];

/** In order of precedence within one folder. */
export const CONFIG_NAMES = [
  '.kblintrc',
  ...EXTENSIONS.map((extension) => `.kblintrc${extension}`),
  ...EXTENSIONS.map((extension) => `kblint.config${extension}`),
  ...['', ...EXTENSIONS].map((extension) => `.config/kblintrc${extension}`),
  'package.json',
];

/** For a file without an extension. TOML also reads the plain INI that an `rc` file may hold. */
function guessFormat(text: string): DataFormat {
  if (/^\s*(?:\{|\/[/*])/.test(text)) return 'json';
  return /^[\w-]+ *=/m.test(text) ? 'toml' : 'yaml';
}

/** The error is that of the first format. A later one counts only if it finds an object. */
function parseAny([format, ...others]: readonly [DataFormat, ...DataFormat[]], text: string): unknown {
  try {
    return parseData(format, text);
  } catch (error) {
    for (const other of others) {
      const data = attempt(() => parseData(other, text));
      if (isRecord(data)) return data;
    }
    throw error;
  }
}

export interface ConfigFile {
  path: string;
  data: unknown;
}

/** A config, and where it came from. */
export interface ConfigSource {
  config: Config;
  /** For messages. */
  name: string;
  /** Where the plugins and presets that it names are looked up. */
  folder: string;
  /** Built-in presets are tested, and need no validation on every run. */
  trusted?: boolean;
  /** The languages that its rules, formatters and flavor are for. By default, all. */
  only?: (language: Language) => boolean;
  /** The files that they are for, by absolute path. By default, all. */
  where?: (path: string) => boolean;
}

/** Reads config files through cosmiconfig, which is loaded only once a folder is seen to hold one. */
export class ConfigFiles {
  #explorer: Explorer | undefined;

  constructor(
    readonly tree: FileTree,
    readonly displayName: (path: string) => string,
    /** Is asked before any code is run, with its name. */
    readonly mayRun: (name: string) => boolean = () => true,
    /** About files whose meaning had to be guessed. */
    readonly notices = new Set<string>(),
  ) {}

  /** A script that may not run is an empty config. */
  async #readScript(path: string): Promise<unknown> {
    return this.mayRun(this.displayName(absolutePath(path))) ? importDefault(path) : {};
  }

  /** cosmiconfig would read as UTF-8; the tree also knows byte order marks, UTF-16 and unsaved buffers. */
  #readData(path: string, fallbacks: readonly DataFormat[] = []): unknown {
    const file = absolutePath(path);
    const { text, encoding } = this.tree.read(file);
    if (encoding === 'windows-1252')
      this.notices.add(
        `${this.displayName(file)} is not valid UTF-8, so it was read as Windows-1252. Save it as UTF-8.`,
      );
    return parseAny([DATA_FORMATS[paths.extension(path)] ?? guessFormat(text), ...fallbacks], text) ?? {};
  }

  get #cosmiconfig(): Explorer {
    const data: Loader = (path) => this.#readData(path);
    const script: Loader = (path) => this.#readScript(path);
    const loaders = Object.fromEntries(
      ['noExt', ...EXTENSIONS].map((key) => [key, SCRIPT_EXTENSIONS.includes(key) ? script : data]),
    );
    this.#explorer ??= new (cosmiconfig().Explorer)({
      moduleName: 'kblint',
      searchPlaces: CONFIG_NAMES,
      mergeImportArrays: true,
      transform: (result: unknown) => result,
      loaders,
    });
    return this.#explorer;
  }

  /** The config that lies in this very folder. */
  async inFolder(folder: string): Promise<ConfigFile | undefined> {
    for (const name of CONFIG_NAMES) {
      if (this.tree.kindAt(folder, name) !== 'file') continue;
      const path = paths.join(folder, name);
      if (isScript(path) && !this.mayRun(this.displayName(path))) continue;
      if (name !== 'package.json') return this.load(path);
      if (!manifestHolds(this.tree, path, 'kblint')) return undefined;
      const file = await this.load(path);
      return file.data === undefined ? undefined : file;
    }
    return undefined;
  }

  load(path: string): Promise<ConfigFile> {
    return this.#explained(path, async () => {
      // cosmiconfig would wait for ever on a named pipe.
      this.tree.read(path);
      const result = await this.#cosmiconfig.load(this.tree.contentPath(path));
      return { path, data: result?.config ?? (paths.basename(path) === 'package.json' ? undefined : {}) };
    });
  }

  /** Another tool's config, to which cosmiconfig's `$import` and package key do not apply. It may be in any of the `fallbacks`. */
  read(path: string, fallbacks?: readonly DataFormat[]): Promise<unknown> {
    return this.#explained(path, async () =>
      isScript(path) ? this.#readScript(this.tree.contentPath(path)) : this.#readData(path, fallbacks),
    );
  }

  async #explained<Value>(path: string, load: () => Promise<Value>): Promise<Value> {
    const name = this.displayName(path);
    try {
      return await load();
    } catch (error) {
      if (error instanceof DataError)
        throw new UserError(`${name}:${error.line}: ${error.message}. Mend the config's syntax.`);
      if ((error as NodeJS.ErrnoException).syscall) throw ioError('read', name, error);
      throw new UserError(`${name}: the config cannot be loaded: ${firstLines(error)}`);
    }
  }
}
