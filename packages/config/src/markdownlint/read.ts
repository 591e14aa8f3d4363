import { isRecord, paths, strings } from '@kblint/core';
import { readIgnoreFile } from '@kblint/files';
import type { ConfigFiles } from '../config-file.ts';
import { configError } from '../validate.ts';
import { type MarkdownlintFiles, type NamedFile, PACKAGE_KEY, RULES_FORMATS } from './find.ts';
import { findModule } from './modules.ts';
import {
  type Cli2Options,
  type FolderSettings,
  mergeOptions,
  mergeRules,
  type Override,
  type Settings,
  type SettingsFile,
} from './settings.ts';
import { packagedStyle } from './styles.ts';

function requireRecord(data: unknown, name: string, key = ''): Settings {
  if (isRecord(data)) return data;
  throw configError(name, key, `found ${JSON.stringify(data)?.slice(0, 60)}; expected an object of settings.`);
}

/** A rule's setting replaces the inherited one whole, but keeps its place in the order, as in markdownlint. */
async function followExtends(reader: ConfigFiles, settings: Settings, chain: readonly string[]): Promise<Settings> {
  const { extends: parent, ...own } = settings;
  if (!parent) return own;
  const from = chain.at(-1) as string;
  const fail = (problem: string) => configError(reader.displayName(from), 'extends', problem);
  const folder = paths.dirname(from);
  const path = findModule(`./${parent}`, [folder]) ?? findModule(String(parent), [folder]);
  const style = path ? undefined : packagedStyle(String(parent));
  if (style) return { ...style, ...own };
  if (!path) throw fail(`cannot find "${parent}". Check the path, or install the package that holds it.`);
  if (chain.includes(path)) {
    const circle = [...chain, path].map(reader.displayName).join(' → ');
    throw fail(`configs extend each other in a circle: ${circle}. Remove one step.`);
  }
  const inherited = requireRecord(await reader.read(path, RULES_FORMATS), reader.displayName(path));
  return { ...(await followExtends(reader, inherited, [...chain, path])), ...own };
}

const readRules = (reader: ConfigFiles, data: unknown, path: string, key = ''): Promise<Settings> =>
  followExtends(reader, requireRecord(data, reader.displayName(path), key), [path]);

async function readOverrides(reader: ConfigFiles, entries: unknown, path: string): Promise<Override[]> {
  const overrides: Override[] = [];
  for (const [index, entry] of [entries].flat().entries()) {
    const { filter, config, combine } = requireRecord(entry, reader.displayName(path), `overrides.${index}`);
    const globs = strings(filter).filter(Boolean);
    if (globs.length > 0 && config && (combine === 'merge' || combine === 'replace')) {
      overrides.push({
        filter: globs,
        config: await readRules(reader, config, path, `overrides.${index}.config`),
        combine,
      });
      continue;
    }
    reader.notices.add(
      `${reader.displayName(path)}: overrides.${index} has no effect. It needs "filter", "config", and "combine" as "merge" or "replace".`,
    );
  }
  return overrides;
}

async function readOptions(reader: ConfigFiles, data: unknown, path: string): Promise<Cli2Options> {
  const { config, overrides, ...rest } = requireRecord(data, reader.displayName(path));
  const options: Cli2Options = rest;
  if (config) options.config = await readRules(reader, config, path, 'config');
  if (overrides) options.overrides = await readOverrides(reader, overrides, path);
  return options;
}

async function readPart(reader: ConfigFiles, { path, kind, data }: NamedFile): Promise<SettingsFile> {
  return kind === 'options'
    ? { path, options: await readOptions(reader, data, path) }
    : { path, rules: await readRules(reader, data, path) };
}

export async function readFolder(reader: ConfigFiles, files: MarkdownlintFiles): Promise<FolderSettings> {
  const readOwn = async (kind: NamedFile['kind'], path = files[kind]) => {
    if (!path || path === files.named?.path) return undefined;
    const data = await reader.read(path, kind === 'rules' ? RULES_FORMATS : []);
    const isManifest = paths.basename(path) === 'package.json' && isRecord(data);
    return readPart(reader, { path, kind, data: isManifest ? (data[PACKAGE_KEY] ?? {}) : data });
  };
  const named = files.named && (await readPart(reader, files.named));
  const [options, rules] = [await readOwn('options'), await readOwn('rules')];
  const rc = files.rc === undefined ? undefined : await readOwn('rules', files.rc);
  if (rules?.rules && rc?.rules) rules.rules = mergeRules(rc.rules, rules.rules);
  // To markdownlint-cli2 a named rules file is a base, unless it is the folder's own. Only markdownlint-cli reads two.
  const isOwn = named?.path === files.rules;
  const namedRules = rules?.rules && named?.rules ? mergeRules(rules.rules, named.rules) : isOwn && named?.rules;
  const base = named?.rules && !namedRules ? { config: named.rules } : named?.options;
  return {
    files,
    parts: [named, options, rc, rules].filter((part) => part !== undefined),
    options: mergeOptions(base, options?.options),
    rules: namedRules || rules?.rules,
    ignoreText: files.ignore && readIgnoreFile(reader.tree, files.ignore),
  };
}
