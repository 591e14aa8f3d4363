import { type Config, isRecord, paths } from '@kblint/core';
import { absolutePath, type FileTree } from '../file-tree.ts';
import type { ProjectOptions } from '../options.ts';
import { type ConfigFile, ConfigFiles } from './config-file.ts';
import { Flattener } from './flatten.ts';
import { ResolvedConfig } from './resolved-config.ts';

/** Under every preset: without it, a file read in the wrong encoding would pass in silence. */
const ALWAYS: Config = { rules: { encoding: 'warn' } };

/** Finds the config nearest to each folder, and resolves each config once. */
export class Configs {
  readonly #files: ConfigFiles;
  readonly #pending = new Map<string, Promise<ResolvedConfig>>();
  readonly #known = new Map<string, ResolvedConfig>();
  #fallback: Promise<ResolvedConfig> | undefined;
  /** Every config that has been resolved so far. */
  readonly loaded: ResolvedConfig[] = [];

  constructor(
    private readonly tree: FileTree,
    private readonly cwd: string,
    private readonly options: ProjectOptions,
  ) {
    this.#files = new ConfigFiles(tree, this.#displayName);
  }

  readonly #displayName = (path: string): string => paths.relative(this.cwd, path) || '.';

  forFolder(folder: string): Promise<ResolvedConfig> {
    let config = this.#pending.get(folder);
    if (!config) {
      config = this.#find(folder).then((found) => {
        this.#known.set(folder, found);
        return found;
      });
      this.#pending.set(folder, config);
    }
    return config;
  }

  /** The config of the nearest folder that has been asked for, for callers that cannot wait. */
  nearestKnown(folder: string): ResolvedConfig | undefined {
    const parent = paths.dirname(folder);
    return this.#known.get(folder) ?? (parent === folder ? this.loaded[0] : this.nearestKnown(parent));
  }

  async #find(folder: string): Promise<ResolvedConfig> {
    if (this.options.config === undefined) {
      for (let current = folder; ; current = paths.dirname(current)) {
        if (current !== folder && this.#pending.has(current)) return this.forFolder(current);
        const file = await this.#files.inFolder(current);
        if (file) return current === folder ? this.#resolve(file, folder) : this.forFolder(current);
        if (current === paths.dirname(current) || this.tree.list(current)?.has('.git')) break;
      }
    }
    this.#fallback ??= this.#resolveGiven();
    return this.#fallback;
  }

  async #resolveGiven(): Promise<ResolvedConfig> {
    const { config } = this.options;
    if (typeof config !== 'string') return this.#resolve({ data: config || {} }, this.cwd);
    const path = absolutePath(this.cwd, config);
    // A config that is kept elsewhere, as CI set-ups do, speaks of the working folder.
    const folder = paths.isInside(paths.dirname(path), this.cwd) ? paths.dirname(path) : this.cwd;
    return this.#resolve(await this.#files.load(path), folder);
  }

  async #resolve({ path, data }: Partial<ConfigFile>, folder: string): Promise<ResolvedConfig> {
    const { presets, rules, flavor } = this.options;
    const flat = new Flattener(this.#files, this.#displayName);
    if (path) flat.files.push(path);
    const commandLine = { name: 'the command line', folder: this.cwd };
    const config = (
      isRecord(data) ? { ...data, extends: presets?.length ? presets : (data.extends ?? 'recommended') } : data
    ) as Config;
    await flat.add({ ...commandLine, config: ALWAYS, trusted: true });
    if (path) await flat.add({ config, name: this.#displayName(path), folder: paths.dirname(path) });
    else if (typeof this.options.config === 'object') await flat.add({ config, name: 'the config', folder });
    else await flat.add({ ...commandLine, config, trusted: true });
    await flat.add({ ...commandLine, config: { rules, flavor }, trusted: true });
    const resolved = new ResolvedConfig(flat, folder, path);
    this.loaded.push(resolved);
    return resolved;
  }
}
