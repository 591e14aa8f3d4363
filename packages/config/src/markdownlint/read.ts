import { isRecord, paths } from '@kblint/core';
import { readIgnoreFile } from '@kblint/files';
import type { ConfigFiles } from '../config-file.ts';
import { resolveModule } from '../modules.ts';
import { configError } from '../validate.ts';
import { type MarkdownlintFiles, PACKAGE_KEY } from './find.ts';

export type Settings = Record<string, unknown>;

/** What one folder's files say, with `extends` followed. */
export interface FolderSettings {
  files: MarkdownlintFiles;
  /** markdownlint-cli2's options. Their `config` holds rule settings. */
  options?: Settings & { config?: Settings };
  rules?: Settings;
  ignoreText?: string;
}

function requireRecord(data: unknown, name: string, key = ''): Settings {
  if (isRecord(data)) return data;
  throw configError(name, key, `found ${JSON.stringify(data)?.slice(0, 60)}; expected an object of settings.`);
}

async function readRecord(reader: ConfigFiles, path: string): Promise<Settings> {
  return requireRecord(await reader.read(path), reader.displayName(path));
}

/** A rule's setting replaces the inherited one whole, but keeps its place in the order, as in markdownlint. */
async function followExtends(reader: ConfigFiles, settings: Settings, chain: readonly string[]): Promise<Settings> {
  const { extends: parent, ...own } = settings;
  if (!parent) return own;
  const from = chain.at(-1) as string;
  const fail = (problem: string) => configError(reader.displayName(from), 'extends', problem);
  const folder = paths.dirname(from);
  const path = resolveModule(`./${parent}`, folder) ?? resolveModule(String(parent), folder);
  if (!path) throw fail(`cannot find "${parent}". Check the path, or install the package that holds it.`);
  if (chain.includes(path)) {
    const circle = [...chain, path].map(reader.displayName).join(' → ');
    throw fail(`configs extend each other in a circle: ${circle}. Remove one step.`);
  }
  return { ...(await followExtends(reader, await readRecord(reader, path), [...chain, path])), ...own };
}

async function readOptions(reader: ConfigFiles, path: string): Promise<FolderSettings['options']> {
  const name = reader.displayName(path);
  const data = await readRecord(reader, path);
  const { config, ...options } =
    paths.basename(path) === 'package.json' ? requireRecord(data[PACKAGE_KEY] ?? {}, name, PACKAGE_KEY) : data;
  if (!config) return options;
  return { ...options, config: await followExtends(reader, requireRecord(config, name, 'config'), [path]) };
}

export async function readFolder(reader: ConfigFiles, files: MarkdownlintFiles): Promise<FolderSettings> {
  const { options, rules, ignore } = files;
  return {
    files,
    options: options ? await readOptions(reader, options) : undefined,
    rules: rules ? await followExtends(reader, await readRecord(reader, rules), [rules]) : undefined,
    ignoreText: ignore && readIgnoreFile(reader.tree, ignore),
  };
}

/**
 * The rule settings for the last of some nested folders, or none if they only ignore files. The `config` objects of
 * options files merge; a rules file stands alone, and wins unless a `config` is nearer.
 */
export function effectiveRules(nested: readonly FolderSettings[]): Settings | undefined {
  const innermost = nested.findLast(({ rules, options }) => rules || options);
  const nearest = nested.findLast(({ rules, options }) => rules || options?.config);
  if (nearest?.rules && (nearest === innermost || !nearest.options?.config)) return nearest.rules;
  if (!nested.some(({ options }) => options)) return undefined;
  return nested.reduce<Settings>((merged, { options }) => Object.assign(merged, options?.config), {});
}
