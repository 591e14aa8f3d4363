import { defineRule, isRecord, type Level, messageOf, type Rule } from '@kblint/core';
import { type Pluggable, type PluggableList, unified } from 'unified';
import type { ConfigSource } from '../config-file.ts';
import { importNamed } from '../modules.ts';
import { configError } from '../validate.ts';
import { createLinter, type RemarkLinter } from './lint.ts';

/** A config's `remarkPlugins`, loaded. */
export interface RemarkPlugins {
  /** All of them, if any adds syntax, which only the remark parser can read. */
  syntax?: PluggableList;
  /** One for each lint rule among them, so that configs and comments can name it. `lint` does their work. */
  rules: Rule[];
  levels: Record<string, Level>;
  lint: RemarkLinter;
}

const KEY = 'remarkPlugins';

async function load(entry: unknown, source: ConfigSource, files: string[]): Promise<Pluggable> {
  let [plugin, ...settings] = Array.isArray(entry) ? entry : [entry];
  const label = typeof plugin === 'string' ? `"${plugin}"` : 'an entry';
  if (typeof plugin === 'string') {
    const { path, value } = await importNamed(plugin, source, KEY);
    files.push(path);
    plugin = value;
  }
  if (typeof plugin === 'function') return [plugin, ...settings];
  if (isRecord(plugin) && (plugin.plugins || plugin.settings)) return plugin;
  throw configError(
    source.name,
    KEY,
    `${label} is no remark plugin. Its default export must be a function or a preset.`,
  );
}

/** As unified-lint-rule reads a plugin's setting. */
function levelOf(setting: unknown): Level {
  if (!Array.isArray(setting)) return setting === false ? 'off' : 'warn';
  if ([false, 0, 'off'].includes(setting[0])) return 'off';
  return [2, 'error'].includes(setting[0]) ? 'error' : 'warn';
}

/** unified-lint-rule calls its plugins `source:rule`. */
function declareRule(origin: string): Rule {
  const [source, id = ''] = origin.split(':');
  return defineRule({
    name: `${source}/${id}`,
    aliases: [origin, `${source}-${id}`],
    description: `The ${source} rule ${id}`,
    languages: ['markdown'],
    kind: 'document',
    create: () => ({}),
  });
}

/** Loads the plugins that these configs name, and adds their paths to `files`. */
export async function loadRemarkPlugins(sources: readonly ConfigSource[], files: string[]): Promise<RemarkPlugins> {
  const plugins: PluggableList = [];
  for (const source of sources) {
    for (const entry of source.config.remarkPlugins ?? []) plugins.push(await load(entry, source, files));
  }
  try {
    const processor = unified().use(plugins).freeze();
    const lintRules = processor.attachers
      .filter(([{ name }]) => name.includes(':'))
      .map(([{ name }, setting]) => ({ rule: declareRule(name), level: levelOf(setting) }));
    return {
      syntax: 'micromarkExtensions' in processor.data() ? plugins : undefined,
      rules: lintRules.map(({ rule }) => rule),
      levels: Object.fromEntries(lintRules.map(({ rule, level }) => [rule.name, level])),
      lint: createLinter(plugins),
    };
  } catch (error) {
    const names = sources.map(({ name }) => name).join(', ');
    throw configError(names, KEY, `a plugin refused to start: ${messageOf(error)}. Check its options.`);
  }
}
