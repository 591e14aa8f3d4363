import { type Config, didYouMean, isRecord, messageOf, type Plugin, paths, Registry } from '@kblint/core';
import { builtIn } from '../built-in.ts';
import type { ConfigFiles } from './config-file.ts';
import { importDefault, isPath, resolveModule } from './modules.ts';
import { CONFIG_SCHEMA } from './schema.ts';
import { configError, validate } from './validate.ts';

/** A config, and where it came from. */
export interface ConfigSource {
  config: Config;
  /** For messages. */
  name: string;
  /** Where the plugins and presets that it names are looked up. */
  folder: string;
  /** Built-in presets are tested, and need no validation on every run. */
  trusted?: boolean;
}

export interface FlatConfig {
  /** Each after all that it extends. */
  sources: ConfigSource[];
  registry: Registry;
  /** The config and plugin files that were loaded on the way. */
  files: string[];
}

/** Follows `extends` and loads `plugins`, depth first. */
export class Flattener implements FlatConfig {
  readonly sources: ConfigSource[] = [];
  readonly registry = new Registry(builtIn);
  readonly files: string[] = [];
  readonly #pluginFolders = new Map<Config, string>();

  constructor(
    private readonly configFiles: ConfigFiles,
    private readonly displayName: (path: string) => string,
  ) {}

  async add(source: ConfigSource, chain: readonly string[] = []): Promise<void> {
    const { config, name } = source;
    if (chain.includes(name)) {
      throw configError(
        chain.at(-1) as string,
        'extends',
        `configs extend each other in a circle: ${[...chain, name].join(' → ')}. Remove one step.`,
      );
    }
    if (!source.trusted) validate(CONFIG_SCHEMA, config, name);
    for (const plugin of config.plugins ?? []) await this.#addPlugin(plugin, source);
    for (const parent of [config.extends ?? []].flat())
      await this.add(await this.#findParent(parent, source), [...chain, name]);
    this.sources.push(source);
  }

  async #addPlugin(entry: string | Plugin, { name, folder }: ConfigSource): Promise<void> {
    let plugin: unknown = entry;
    let pluginFolder = folder;
    if (typeof entry === 'string') {
      const path = resolveModule(entry, folder);
      const remedy = isPath(entry) ? 'Check the path' : `Install it with "npm install --save-dev ${entry}"`;
      if (!path)
        throw configError(name, 'plugins', `cannot find "${entry}" from ${this.displayName(folder)}. ${remedy}.`);
      try {
        plugin = await importDefault(path);
      } catch (error) {
        throw configError(name, 'plugins', `"${entry}" failed to load: ${messageOf(error).split('\n')[0]}`);
      }
      this.files.push(path);
      pluginFolder = paths.dirname(path);
    }
    if (!isRecord(plugin) || typeof plugin.name !== 'string') {
      const label = typeof entry === 'string' ? `"${entry}"` : 'an entry';
      throw configError(name, 'plugins', `${label} is no plugin. Its default export must be an object with a "name".`);
    }
    const loaded = plugin as unknown as Plugin;
    this.registry.add(loaded);
    for (const preset of Object.values(loaded.presets ?? {})) this.#pluginFolders.set(preset, pluginFolder);
  }

  async #findParent(specifier: string, { name, folder }: ConfigSource): Promise<ConfigSource> {
    const preset = this.registry.presets.get(specifier);
    if (preset) {
      const pluginFolder = this.#pluginFolders.get(preset);
      return { config: preset, name: `preset ${specifier}`, folder: pluginFolder ?? folder, trusted: !pluginFolder };
    }
    const path = resolveModule(specifier, folder);
    if (!path) {
      const names = [...this.registry.presets.keys()];
      const remedy = isPath(specifier)
        ? ' Check the path.'
        : ` Install that package, or use one of ${names.join(', ')}.`;
      throw configError(
        name,
        'extends',
        `cannot find the preset "${specifier}".${didYouMean(specifier, names) || remedy}`,
      );
    }
    this.files.push(path);
    const { data } = await this.configFiles.load(path);
    return { config: data as Config, name: this.displayName(path), folder: paths.dirname(path) };
  }
}
