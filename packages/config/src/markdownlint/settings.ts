import { isRecord } from '@kblint/core';
import type { MarkdownlintFiles } from './find.ts';

export type Settings = Record<string, unknown>;

export interface Override {
  filter: string[];
  config: Settings;
  combine: 'merge' | 'replace';
}

/** markdownlint-cli2's options. Their `config` holds rule settings. */
export type Cli2Options = Settings & { config?: Settings; overrides?: Override[] };

/** What one file says, with `extends` followed. */
export interface SettingsFile {
  path: string;
  options?: Cli2Options;
  rules?: Settings;
}

/** What one folder's files say together. */
export interface FolderSettings {
  files: MarkdownlintFiles;
  /** The weakest first. */
  parts: SettingsFile[];
  options?: Cli2Options;
  rules?: Settings;
  ignoreText?: string;
}

export const OPTION_KEYS = [
  'config',
  'customRules',
  'fix',
  'frontMatter',
  'gitignore',
  'globs',
  'ignores',
  'markdownItPlugins',
  'modulePaths',
  'noBanner',
  'noInlineConfig',
  'noProgress',
  'outputFormatters',
  'overrides',
  'showFound',
];

/** A later option replaces an earlier one, and so does a later setting in `config`. */
export function mergeOptions(first: Cli2Options | undefined, second: Cli2Options | undefined): Cli2Options | undefined {
  if (!first || !second) return first ?? second;
  return { ...first, ...second, config: (first.config ?? second.config) && { ...first.config, ...second.config } };
}

/** As markdownlint-cli lays the file that is named over the folder's own: option by option. */
export function mergeRules(first: Settings, second: Settings): Settings {
  const merged = Object.entries(second).map(([key, value]) => {
    const earlier = first[key];
    return [key, isRecord(earlier) && isRecord(value) ? { ...earlier, ...value } : value];
  });
  return { ...first, ...Object.fromEntries(merged) };
}

/** The file whose value of an option holds for the last of some nested folders. */
export const declarerOf = (nested: readonly FolderSettings[], key: string): SettingsFile | undefined =>
  nested.flatMap(({ parts }) => parts).findLast(({ options }) => options?.[key] !== undefined);

/** The folder of the innermost config, from which markdownlint-cli2 reads inherited globs. */
export const innermostFolder = (nested: readonly FolderSettings[]): string | undefined =>
  nested.findLast(({ rules, options }) => rules || options)?.files.folder;

/** The rules file that holds for the last of some nested folders. It stands alone, and wins unless a `config` is nearer. */
export function rulingFile(nested: readonly FolderSettings[]): Settings | undefined {
  const nearest = nested.findLast(({ rules, options }) => rules || options?.config);
  return nearest?.files.folder === innermostFolder(nested) || !nearest?.options?.config ? nearest?.rules : undefined;
}

/** The rule settings for the last of some nested folders, or none if they only ignore files. */
export function effectiveRules(nested: readonly FolderSettings[]): Settings | undefined {
  if (innermostFolder(nested) === undefined) return undefined;
  return rulingFile(nested) ?? Object.assign({}, ...nested.map(({ options }) => options?.config));
}
