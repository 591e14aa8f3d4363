import { paths, type Rule, UserError } from '@kblint/core';
import type { ConfigFiles } from '../config-file.ts';
import { FlatConfig } from '../flatten.ts';
import { isPath, resolveModule } from '../modules.ts';
import { loadCustomRules } from './load-rules.ts';
import { findModule, type Origin } from './modules.ts';
import type { FolderSettings } from './settings.ts';

export interface MigratedRules {
  /** Their modules, as a config in the working folder names them. */
  plugins: string[];
  all: Rule[];
  /** Those that hold in a folder, or `undefined` if they could not be carried over. */
  in(folder: string): Rule[] | undefined;
  lost: string[];
}

function asPlugin(entry: unknown, { name, key, folders }: Origin, cwd: string): string {
  if (typeof entry !== 'string')
    throw new UserError(`${name}: ${key}: it holds rules, and not their paths. List their modules under "plugins".`);
  const path = findModule(entry, folders) as string;
  if (resolveModule(entry, cwd) === path) return entry;
  const relative = paths.relative(cwd, path);
  return isPath(relative) ? relative : `./${relative}`;
}

/** Loads the custom rules of all folders, since only they know their names. */
export async function migrateCustomRules(
  reader: ConfigFiles,
  folders: readonly FolderSettings[],
  around: (folder: string) => FolderSettings[],
  cwd: string,
): Promise<MigratedRules> {
  const plugins = new Map<string | undefined, string>();
  const lost: string[] = [];
  const byName = new Map<string, Rule>();
  const namesIn = new Map<FolderSettings, string[]>();
  const declaring = folders.filter(({ options }) => options?.customRules);
  for (const settings of declaring) {
    try {
      const flat = new FlatConfig(reader);
      const { rules, entries } = await loadCustomRules(flat, around(settings.files.folder), cwd);
      if (flat.lacksCode)
        throw new UserError(`${entries[0]?.origin.name}: customRules: they were not run. List them under "plugins".`);
      for (const plugin of entries.map(({ entry, origin }) => asPlugin(entry, origin, cwd)))
        plugins.set(resolveModule(plugin, cwd), plugin);
      for (const rule of rules) byName.set(rule.name, rule);
      namesIn.set(
        settings,
        rules.map(({ name }) => name),
      );
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      lost.push(error.message);
    }
  }
  return {
    plugins: [...plugins.values()],
    all: [...byName.values()],
    in(folder) {
      const nearest = around(folder).findLast((settings) => declaring.includes(settings));
      return nearest ? namesIn.get(nearest)?.flatMap((name) => byName.get(name) ?? []) : [];
    },
    lost,
  };
}
