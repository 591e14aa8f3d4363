import { type Config, type ConfigOverride, paths, type Rule } from '@kblint/core';
import type { FileTree, IgnoreFiles } from '@kblint/files';
import type { ConfigFiles } from '../config-file.ts';
import { markdownlintFilesIn } from './find.ts';
import { ignorePatterns, literalGlob, selectedGlobs } from './ignores.ts';
import { effectiveRules, type FolderSettings, readFolder } from './read.ts';
import { type RuleState, ruleChanges, ruleStates } from './rules.ts';
import { lostChecks, lostOptions, lostSelection } from './unsupported.ts';

export interface Migration {
  config: Config;
  /** The names of the files that it stands for. */
  sources: string[];
  /** What could not be carried over, each with its file and a remedy. */
  lost: string[];
}

type Disk = {
  cwd: string;
  tree: FileTree;
  ignoreFiles: IgnoreFiles;
  configs: { readerFor(): ConfigFiles };
  relative(path: string): string;
};
type States = ReadonlyMap<Rule, RuleState>;
const OFF: RuleState = { level: 'off', options: {} };

async function readAll(project: Disk): Promise<FolderSettings[]> {
  const { tree, cwd, ignoreFiles } = project;
  const reader = project.configs.readerFor();
  const folders = [...tree.folders(cwd, (folder) => !ignoreFiles.match(folder, true))].sort();
  const found = folders.flatMap((folder) => markdownlintFilesIn(tree, folder) ?? []);
  return Promise.all(found.map((files) => readFolder(reader, files)));
}

function lostIn(project: Disk, settings: FolderSettings): string[] {
  const { files, options, rules } = settings;
  const unknown = (of: typeof rules) =>
    ruleStates(of ?? {}).unknown.map(
      (key) => `${key}: no rule of markdownlint 0.40. If it is yours, port it to a plugin.`,
    );
  const inFile = (path = '', notes: string[]) => notes.map((note) => `${project.relative(path)}: ${note}`);
  return [
    ...inFile(files.options, [
      ...lostChecks(settings),
      ...lostOptions(settings),
      ...lostSelection(settings),
      ...unknown(options?.config),
    ]),
    ...inFile(files.rules, unknown(rules)),
  ];
}

/** From the preset, or from nothing if that is shorter, as it is after `default: false`. */
function shortestRules(states: States): Config {
  const fromPreset = ruleChanges(states);
  const fromNothing = ruleChanges(states, () => OFF);
  return Object.keys(fromNothing).length < Object.keys(fromPreset).length
    ? { extends: [], flavor: 'github', rules: fromNothing }
    : { extends: ['markdownlint'], rules: fromPreset };
}

/** One kblint config for all of markdownlint's files in and below the working folder. */
export async function migrateMarkdownlint(project: Disk): Promise<Migration> {
  const { cwd } = project;
  const all = await readAll(project);
  const around = (folder: string) => all.filter(({ files }) => paths.isInside(files.folder, folder));
  const statesIn = (folder: string): States => ruleStates(effectiveRules(around(folder)) ?? {}).states;

  const overrides = all.flatMap(({ files: { folder } }): ConfigOverride | [] => {
    if (folder === cwd) return [];
    const outer = statesIn(paths.dirname(folder));
    const rules = ruleChanges(statesIn(folder), (rule) => outer.get(rule) ?? OFF);
    return Object.keys(rules).length > 0 ? { files: [`${literalGlob(project.relative(folder))}/**`], rules } : [];
  });
  const globs = around(cwd).flatMap(selectedGlobs);
  const selectsAll = globs.length === 0 || globs.some((glob) => /^\/?\*\*(?:\/\*\.(?:md|\{.*\}))?$/.test(glob));
  const ignore = new Set([
    ...(selectsAll ? [] : ['*.md', ...globs.map((glob) => `!${glob}`)]),
    ...all.flatMap(({ files }) => ignorePatterns(around(files.folder), cwd)),
  ]);
  return {
    config: { ...(effectiveRules(all) && shortestRules(statesIn(cwd))), ignore: [...ignore], overrides },
    sources: all.flatMap(({ files }) =>
      [files.options, files.rules, files.ignore].flatMap((path) => (path ? project.relative(path) : [])),
    ),
    lost: all.flatMap((settings) => lostIn(project, settings)),
  };
}
