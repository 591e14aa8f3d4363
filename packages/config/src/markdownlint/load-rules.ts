import { globMatcher, paths, type Rule, UserError } from '@kblint/core';
import { absolutePath, type FileTree } from '@kblint/files';
import type { FlatConfig } from '../flatten.ts';
import { frontMatterPattern } from './front-matter.ts';
import { findModule, importCalls, importEntry, type Origin, originIn } from './modules.ts';
import { declarerOf, type FolderSettings } from './settings.ts';

/** What `--rules` names: a file or package, or the scripts in a folder or glob. */
function modulesNamedBy(typed: string, tree: FileTree, cwd: string): string[] {
  if (findModule(typed, [cwd])) return [typed];
  const pattern = absolutePath(cwd, typed);
  const root = tree.kindOnDisk(pattern) === 'folder' ? pattern : pattern.replace(/\/[^/]*[*?[{].*$/, '');
  if (tree.kindOnDisk(root) !== 'folder') return [typed];
  const matches = globMatcher(paths.relative(root, pattern));
  const found = tree.filesUnder(root).filter((path) => /\.[cm]?js$/.test(path) && matches(paths.relative(root, path)));
  if (found.length === 0) throw new UserError(`--rules: there is no script in "${typed}". Check the path.`);
  return found.map((path) => `./${paths.relative(cwd, path)}`);
}

export interface LoadedRules {
  rules: Rule[];
  /** What named their modules, and where. */
  entries: { entry: unknown; origin: Origin }[];
}

/** Adds the custom rules of the last of some nested folders to a config, and those that `--rules` names. */
export async function loadCustomRules(
  flat: FlatConfig,
  nested: readonly FolderSettings[],
  cwd: string,
  named: readonly string[] = [],
  readerFor = (_: string) => flat.configFiles,
): Promise<LoadedRules> {
  const { tree, displayName } = flat.configFiles;
  const listed = (key: string) => {
    const file = declarerOf(nested, key);
    const entries = [file?.options?.[key] || []].flat();
    return file && entries.length > 0
      ? { entries, origin: originIn(file, displayName(file.path), key, cwd) }
      : undefined;
  };
  const own = listed('customRules');
  const commandLine = { name: 'the command line', key: '--rules', folders: [cwd] };
  const entries = [
    ...(own?.entries.flat().map((entry) => ({ entry, origin: own.origin })) ?? []),
    ...named.flatMap((typed) => modulesNamedBy(typed, tree, cwd)).map((entry) => ({ entry, origin: commandLine })),
  ];
  const [first] = entries;
  // Leave to run the code of a folder is none for a config below it.
  const naming = nested.findLast(({ options }) => options?.customRules || options?.markdownItPlugins);
  if (!first || !flat.mayRun(`${first.origin.name}: ${first.origin.key}`, naming && readerFor(naming.files.folder)))
    return { rules: [], entries };

  const plugins = listed('markdownItPlugins');
  flat.inputs.push(plugins?.entries, own ? undefined : cwd);
  const settings = {
    plugins: plugins && (await importCalls(plugins.entries, plugins.origin, flat.files)),
    frontMatter: frontMatterPattern(nested, displayName),
    // markdownlint-cli, whose flag `--rules` is, names a file from the working folder.
    nameOf: own ? undefined : (path: string) => paths.relative(cwd, path),
  };
  const rules: Rule[] = [];
  for (const { entry, origin } of entries) {
    const label = typeof entry === 'string' ? `"${entry}"` : 'an entry';
    rules.push(...(await flat.addCustomRules(await importEntry(entry, origin, flat.files), label, origin, settings)));
  }
  return { rules, entries };
}

/** Turns on the rules that `--rules` names, under a config of kblint's. */
export async function addNamedRules(flat: FlatConfig, cwd: string, named: readonly string[]): Promise<void> {
  const { rules } = await loadCustomRules(flat, [], cwd, named);
  const levels = Object.fromEntries(rules.map(({ name }) => [name, 'error'] as const));
  await flat.add({ name: 'the command line', folder: cwd, trusted: true, config: { rules: levels } });
}
