import { announce, type Config, type ConfigOptions, isRecord, paths } from '@kblint/core';
import { absolutePath, type FileTree } from '@kblint/files';
import { type ConfigFile, ConfigFiles } from './config-file.ts';
import { Flattener } from './flatten.ts';
import { asMarkdownlintFiles, type MarkdownlintFiles, markdownlintFilesIn } from './markdownlint/find.ts';
import { isPath } from './modules.ts';
import { ResolvedConfig } from './resolved-config.ts';

/** Under every preset: without it, a file read in the wrong encoding would pass in silence. */
const ALWAYS: Config = { rules: { encoding: 'warn' } };

/** What lies in and above a folder: the nearest kblint config, or else markdownlint's files, outermost first. */
type Found = (ConfigFile & { folder: string }) | readonly MarkdownlintFiles[];
const NOTHING: Found = [];

function remember<Key, Value>(values: Map<Key, Value>, key: Key, compute: () => Value): Value {
  if (!values.has(key)) values.set(key, compute());
  return values.get(key) as Value;
}

export interface ConfigsOptions extends ConfigOptions {
  /** If it is set, a config that is found may run code only when one of these files lies under it. */
  scriptsFor?: ReadonlySet<string>;
  /** Check web addresses. Only a front sets it, and no config can. */
  external?: boolean;
}

/** Finds the config nearest to each folder, and resolves each config once. */
export class Configs {
  readonly #notices = new Set<string>();
  /** The folders whose configs were read without their code, for want of a file in `scriptsFor`. */
  readonly #withheld = new Set<string>();
  readonly #found = new Map<string, Promise<Found>>();
  readonly #resolved = new Map<Found, Promise<ResolvedConfig>>();
  readonly #known = new Map<string, ResolvedConfig>();
  /** Every config that has been resolved so far. */
  readonly loaded: ResolvedConfig[] = [];

  constructor(
    private readonly tree: FileTree,
    private readonly cwd: string,
    private readonly options: ConfigsOptions,
  ) {}

  #mayRun(name: string, folder: string | undefined): boolean {
    const { scripts = true, scriptsFor } = this.options;
    if (!scripts) announce(`${name} is code, and was not run. What it sets or checks is missing.`);
    if (!scripts || !scriptsFor || folder === undefined) return scripts;
    if ([...scriptsFor].some((path) => paths.isInside(folder, path))) return true;
    this.#withheld.add(folder);
    return false;
  }

  /** Reads the config that was found in a folder, or without one, what the user has named. */
  readerFor(folder?: string): ConfigFiles {
    const displayName = (path: string) => paths.relative(this.cwd, path) || '.';
    return new ConfigFiles(this.tree, displayName, (name) => this.#mayRun(name, folder), this.#notices);
  }

  /** Whether a file lies under a config that was read without its code. */
  withholdsCodeFrom(path: string): boolean {
    return [...this.#withheld].some((folder) => paths.isInside(folder, path));
  }

  async forFolder(folder: string): Promise<ResolvedConfig> {
    let config = this.#known.get(folder);
    if (config) return config;
    const found = this.options.config === undefined ? await this.#find(folder) : NOTHING;
    config = await remember(this.#resolved, found, () => {
      if ('path' in found) return this.#resolveOwn(found, found.folder, this.readerFor(found.folder));
      return found === NOTHING
        ? this.#resolveGiven()
        : this.#resolveMarkdownlint(found, (each) => this.readerFor(each));
    });
    this.#known.set(folder, config);
    return config;
  }

  /** The config of the nearest folder that has been asked for, for callers that cannot wait. */
  nearestKnown(folder: string): ResolvedConfig | undefined {
    const parent = paths.dirname(folder);
    return this.#known.get(folder) ?? (parent === folder ? this.loaded[0] : this.nearestKnown(parent));
  }

  /** What the user should know about the configs that were used. */
  get notices(): string[] {
    return [...new Set([...this.#notices, ...this.loaded.flatMap(({ flat }) => flat.notices)])];
  }

  #find(folder: string): Promise<Found> {
    return remember(this.#found, folder, async () => {
      const own = await this.readerFor(folder).inFolder(folder);
      if (own) return { ...own, folder };
      const parent = paths.dirname(folder);
      const above = parent === folder || this.tree.list(folder)?.has('.git') ? NOTHING : await this.#find(parent);
      if ('path' in above) return above;
      const here = markdownlintFilesIn(this.tree, folder);
      if (!here) return above;
      // markdownlint-cli2 does not look above the working folder.
      return folder === this.cwd && (here.options || here.rules) ? [here] : [...above, here];
    });
  }

  async #resolveGiven(): Promise<ResolvedConfig> {
    const { config } = this.options;
    const reader = this.readerFor();
    if (typeof config !== 'string') return this.#resolveOwn({ data: config || {} }, this.cwd, reader);
    const path = this.tree.spell(absolutePath(this.cwd, config), this.cwd);
    // A config that is kept elsewhere, as CI set-ups do, speaks of the working folder.
    const folder = paths.isInside(paths.dirname(path), this.cwd) ? paths.dirname(path) : this.cwd;
    const peer = asMarkdownlintFiles(path, folder);
    return peer
      ? this.#resolveMarkdownlint([peer], () => reader)
      : this.#resolveOwn(await reader.load(path), folder, reader);
  }

  /** A path among them is read from the working folder, wherever the config lies. */
  get #presets(): string[] | undefined {
    const presets = this.options.presets?.map((name) => (isPath(name) ? absolutePath(this.cwd, name) : name));
    return presets?.length ? presets : undefined;
  }

  #resolveOwn({ path, data }: Partial<ConfigFile>, folder: string, reader: ConfigFiles): Promise<ResolvedConfig> {
    const config = (
      isRecord(data) ? { ...data, extends: this.#presets ?? data.extends ?? 'recommended' } : data
    ) as Config;
    return this.#resolve(folder, path, reader, (flat) => {
      if (path) {
        flat.files.push(path);
        return flat.add({ config, name: reader.displayName(path), folder: paths.dirname(path) });
      }
      const isGiven = typeof this.options.config === 'object';
      return flat.add({ config, name: isGiven ? 'the config' : 'the command line', folder, trusted: !isGiven });
    });
  }

  async #resolveMarkdownlint(
    folders: readonly MarkdownlintFiles[],
    readerFor: (folder: string) => ConfigFiles,
  ): Promise<ResolvedConfig> {
    const { addMarkdownlint } = await import('./markdownlint/index.ts');
    const { rules, options, ignore } = folders.at(-1) as MarkdownlintFiles;
    const { folder } = folders[0] as MarkdownlintFiles;
    const add = (flat: Flattener) => addMarkdownlint(flat, readerFor, folders, this.#presets);
    return this.#resolve(folder, rules ?? options ?? ignore, readerFor(folder), add);
  }

  /** Puts the sources that `add` brings between what always holds and what the command line says. */
  async #resolve(
    folder: string,
    path: string | undefined,
    reader: ConfigFiles,
    add: (flat: Flattener) => Promise<void>,
  ) {
    const { rules, flavor } = this.options;
    const flat = new Flattener(reader);
    const commandLine = { name: 'the command line', folder: this.cwd, trusted: true };
    await flat.add({ ...commandLine, config: ALWAYS });
    if (this.options.external) await flat.add({ ...commandLine, config: { rules: { 'dead-url': 'error' } } });
    await add(flat);
    await flat.add({ ...commandLine, config: { rules, flavor } });
    await flat.addRemarkPlugins();
    const resolved = new ResolvedConfig(flat, folder, path);
    this.loaded.push(resolved);
    return resolved;
  }
}
