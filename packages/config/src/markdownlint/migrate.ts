import { type Config, type ConfigOverride, paths, type Rule } from '@kblint/core';
import type { FileTree, IgnoreFiles } from '@kblint/files';
import type { ConfigFiles } from '../config-file.ts';
import { markdownlintFilesIn } from './find.ts';
import { anchor, ignorePatterns, literalGlob, selectedGlobs } from './ignores.ts';
import { lostOptions } from './lost.ts';
import { migrateCustomRules } from './migrate-rules.ts';
import { notesOn } from './notices.ts';
import { isNegated, variantsOf } from './overrides.ts';
import { readFolder } from './read.ts';
import { OFF, type RuleState, ruleChanges, ruleStates } from './rules.ts';
import { effectiveRules, type FolderSettings, type Settings } from './settings.ts';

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

async function readAll(project: Disk): Promise<FolderSettings[]> {
  const { tree, cwd, ignoreFiles } = project;
  const reader = project.configs.readerFor();
  const folders = [...tree.folders(cwd, (folder) => !ignoreFiles.match(folder, true))].sort();
  const found = folders.flatMap((folder) => markdownlintFilesIn(tree, folder) ?? []);
  return Promise.all(found.map((files) => readFolder(reader, files)));
}

function lostIn(project: Disk, settings: FolderSettings, custom: readonly Rule[] | undefined): string[] {
  return settings.parts.flatMap((part) =>
    [...(part.options ? lostOptions(settings) : []), ...notesOn(part, custom)].map(
      (note) => `${project.relative(part.path)}: ${note}`,
    ),
  );
}

/** The `files` of an override. kblint applies every override that matches, so those of earlier filters are taken out. */
function filesOf(filter: readonly string[], earlier: readonly string[], folder: string, cwd: string): string[] {
  const taken = earlier.filter((glob) => !isNegated(glob)).map((glob) => `!${glob}`);
  return [...(filter.every(isNegated) ? ['**'] : []), ...filter, ...taken].map((glob) => anchor(glob, folder, cwd));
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
  const custom = await migrateCustomRules(project.configs.readerFor(), all, around, cwd);
  const statesIn = (folder: string, settings: Settings = effectiveRules(around(folder)) ?? {}): States =>
    new Map([...custom.all.map((rule) => [rule, OFF] as const), ...ruleStates(settings, custom.in(folder) ?? [])]);

  const overrides = all.flatMap(({ files: { folder } }) => {
    const override = (files: string[], to: States, from: States): ConfigOverride[] => {
      const rules = ruleChanges(to, (rule) => from.get(rule) ?? OFF);
      return Object.keys(rules).length > 0 ? [{ files, rules }] : [];
    };
    const here = statesIn(folder);
    const below = [`${literalGlob(project.relative(folder))}/**`];
    return [
      ...(folder === cwd ? [] : override(below, here, statesIn(paths.dirname(folder)))),
      ...variantsOf(around(folder)).flatMap(({ filter, settings }, index, variants) => {
        const earlier = variants.slice(0, index).flatMap((variant) => variant.filter);
        return override(filesOf(filter, earlier, folder, cwd), statesIn(folder, settings), here);
      }),
    ];
  });
  const globs = around(cwd).flatMap(selectedGlobs);
  const selectsAll = globs.length === 0 || globs.some((glob) => /^\/?\*\*(?:\/\*\.(?:md|\{.*\}))?$/.test(glob));
  const ignore = new Set([
    ...(selectsAll ? [] : ['*.md', ...globs.map((glob) => `!${glob}`)]),
    ...all.flatMap(({ files }) => ignorePatterns(around(files.folder), cwd)),
  ]);
  return {
    config: {
      ...(effectiveRules(all) && shortestRules(statesIn(cwd))),
      plugins: custom.plugins,
      ignore: [...ignore],
      overrides,
    },
    sources: all.flatMap(({ files }) =>
      [files.options, files.rules, files.ignore].flatMap((path) => (path ? project.relative(path) : [])),
    ),
    lost: [...custom.lost, ...all.flatMap((settings) => lostIn(project, settings, custom.in(settings.files.folder)))],
  };
}
