import { announce, type Config, type ConfigOptions, isRecord, isRepository, paths, remember } from '@kblint/core';
import { absolutePath, type FileTree } from '@kblint/files';
import { type ConfigFile, ConfigFiles } from './config-file.ts';
import { FlatConfig, type MarkdownlintRun } from './flatten.ts';
import { type MarkdownlintFiles, markdownlintFilesIn, type NamedFile } from './markdownlint/find.ts';
import { addIgnorePath, type MarkdownlintFlags, namesRules, switchedRules } from './markdownlint/flags.ts';
import { isPath } from './modules.ts';
import { ResolvedConfig } from './resolved-config.ts';

/** Under every preset: without it, a file read in the wrong encoding would pass in silence. */
const ALWAYS: Config = { rules: { encoding: 'warn' } };

/** What lies in and above a folder: the nearest kblint config, or else markdownlint's files, outermost first. */
type Found = (ConfigFile & { folder: string }) | readonly MarkdownlintFiles[];
const NOTHING: Found = [];

export interface ConfigsOptions extends ConfigOptions {
  /** If it is set, a config that is found may run code only when one of these files lies under it. */
  scriptsFor?: ReadonlySet<string>;
  /** Check web addresses. Only a front sets it, and no config can. */
  external?: boolean;
  markdownlint?: MarkdownlintFlags;
}

/** Finds the config nearest to each folder, and resolves each config once. */
export class Configs {
  readonly #notices = new Set<string>();
  /** The folders whose configs were read without their code, for want of a file in `scriptsFor`. */
  readonly #withheld = new Set<string>();
  readonly #found = new Map<string, Promise<Found>>();
  readonly #resolved = new Map<Found, Promise<ResolvedConfig>>();
  readonly #known = new Map<string, ResolvedConfig>();
  #named: Promise<NamedFile | undefined> | undefined;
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
    const found = await this.#foundFor(folder);
    config = await remember(this.#resolved, found, () => {
      if ('path' in found) return this.#resolveOwn(found, found.folder, this.readerFor(found.folder));
      return found === NOTHING ? this.#resolveGiven() : this.#resolveMarkdownlint(found);
    });
    this.#known.set(folder, config);
    return config;
  }

  /** The config of the nearest folder that has been asked for, for callers that cannot wait. */
  nearestKnown(folder: string): ResolvedConfig | undefined {
    const parent = paths.dirname(folder);
    return this.#known.get(folder) ?? (parent === folder ? this.loaded[0] : this.nearestKnown(parent));
  }

  /** What markdownlint's files say of a run in the working folder. It reads no config unless one may be theirs. */
  async markdownlintRun(): Promise<MarkdownlintRun | undefined> {
    const { config, markdownlint } = this.options;
    const mayHaveOne =
      typeof config === 'string' || namesRules(markdownlint) || markdownlintFilesIn(this.tree, this.cwd);
    return mayHaveOne ? (await this.forFolder(this.cwd)).flat.markdownlint : undefined;
  }

  /** What the user should know about the configs that were used. */
  get notices(): string[] {
    return [...new Set([...this.#notices, ...this.loaded.flatMap(({ flat }) => flat.notices)])];
  }

  get #configPath(): string | undefined {
    const { config } = this.options;
    return typeof config === 'string' ? this.tree.spell(absolutePath(this.cwd, config), this.cwd) : undefined;
  }

  async #foundFor(folder: string): Promise<Found> {
    if (this.options.config === undefined) {
      const found = await this.#find(folder);
      // On markdownlint's command lines, the working folder's files hold for `../docs` too.
      const borrows = found === NOTHING && this.options.markdownlint && markdownlintFilesIn(this.tree, this.cwd);
      const borrowed = borrows ? await this.#find(this.cwd) : found;
      return 'path' in borrowed ? found : borrowed;
    }
    this.#named ??= this.#readNamed();
    const named = await this.#named;
    return named ? this.#findAround(named, folder) : NOTHING;
  }

  /** The file that `--config` names, if it is markdownlint's. */
  async #readNamed(): Promise<NamedFile | undefined> {
    const path = this.#configPath;
    const pointer = this.options.markdownlint?.pointer;
    if (!path || (!pointer && paths.basename(path).includes('kblint'))) return undefined;
    return (await import('./markdownlint/index.ts')).readNamed(this.readerFor(), path, pointer);
  }

  /** A file of markdownlint's that is named speaks of the working folder, and those in and below that still count. */
  #findAround(named: NamedFile, folder: string): Promise<Found> {
    return remember(this.#found, folder, async () => {
      if (!paths.isInside(this.cwd, folder)) return this.#findAround(named, this.cwd);
      const here = markdownlintFilesIn(this.tree, folder);
      if (folder === this.cwd) return [{ ...here, folder, named }];
      const above = (await this.#findAround(named, paths.dirname(folder))) as readonly MarkdownlintFiles[];
      return here ? [...above, here] : above;
    });
  }

  #find(folder: string): Promise<Found> {
    return remember(this.#found, folder, async () => {
      const own = await this.readerFor(folder).inFolder(folder);
      if (own) return { ...own, folder };
      const parent = paths.dirname(folder);
      const above = parent === folder || isRepository(this.tree, folder) ? NOTHING : await this.#find(parent);
      if ('path' in above) return above;
      const here = markdownlintFilesIn(this.tree, folder);
      if (!here) return above;
      // markdownlint-cli2 does not look above the working folder.
      return folder === this.cwd && (here.options || here.rules) ? [here] : [...above, here];
    });
  }

  async #resolveGiven(): Promise<ResolvedConfig> {
    const { config, markdownlint } = this.options;
    const reader = this.readerFor();
    const path = this.#configPath;
    if (!config && namesRules(markdownlint)) return this.#resolveMarkdownlint([{ folder: this.cwd }]);
    if (!path) return this.#resolveOwn({ data: config || {} }, this.cwd, reader);
    // A config that is kept elsewhere, as CI set-ups do, speaks of the working folder.
    const folder = paths.isInside(paths.dirname(path), this.cwd) ? paths.dirname(path) : this.cwd;
    return this.#resolveOwn(await reader.load(path), folder, reader);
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
    return this.#resolve(folder, path, reader, async (flat) => {
      const named = this.options.markdownlint?.customRules;
      if (named) await (await import('./markdownlint/load-rules.ts')).addNamedRules(flat, this.cwd, named);
      if (path) {
        flat.files.push(path);
        return flat.add({ config, name: reader.displayName(path), folder: paths.dirname(path) });
      }
      const isGiven = typeof this.options.config === 'object';
      return flat.add({ config, name: isGiven ? 'the config' : 'the command line', folder, trusted: !isGiven });
    });
  }

  async #resolveMarkdownlint(folders: readonly MarkdownlintFiles[]): Promise<ResolvedConfig> {
    const { addMarkdownlint } = await import('./markdownlint/index.ts');
    const { named, rules, options, ignore } = folders.at(-1) as MarkdownlintFiles;
    const { folder } = folders[0] as MarkdownlintFiles;
    const readerFor = (each: string) => this.readerFor(each);
    const invocation = {
      ...this.options.markdownlint,
      cwd: this.cwd,
      presets: this.#presets,
      rules: this.options.rules,
    };
    const add = (flat: FlatConfig) => addMarkdownlint(flat, readerFor, folders, invocation);
    return this.#resolve(folder, named?.path ?? rules ?? options ?? ignore, readerFor(folder), add);
  }

  /** Puts the sources that `add` brings between what always holds and what the command line says. */
  async #resolve(
    folder: string,
    path: string | undefined,
    reader: ConfigFiles,
    add: (flat: FlatConfig) => Promise<void>,
  ) {
    const { rules, flavor, markdownlint = {} } = this.options;
    const flat = new FlatConfig(reader);
    const commandLine = { name: 'the command line', folder: this.cwd, trusted: true };
    await flat.add({ ...commandLine, config: ALWAYS });
    if (this.options.external) await flat.add({ ...commandLine, config: { rules: { 'dead-url': 'error' } } });
    await add(flat);
    if (markdownlint.ignorePath !== undefined) addIgnorePath(flat, markdownlint.ignorePath, this.cwd);
    await flat.add({ ...commandLine, config: { rules: { ...switchedRules(flat, markdownlint), ...rules }, flavor } });
    await flat.addRemarkPlugins();
    const resolved = new ResolvedConfig(flat, folder, path);
    this.loaded.push(resolved);
    return resolved;
  }
}
