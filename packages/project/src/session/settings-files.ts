import { readFileSync } from 'node:fs';
import { CONFIG_NAMES, importedScripts, MARKDOWNLINT_NAMES } from '@kblint/config';
import { attempt, paths } from '@kblint/core';
import { IGNORE_FILES, realPath } from '@kblint/files';
import { PROJECT_FILES } from '@kblint/markspec';
import { fitsMarker } from '@kblint/sites';
import { importsOf } from '../cache/fingerprints.ts';
import type { Project } from '../project.ts';

/** The configs and plugins that are scripts, and the files outside `node_modules` that they import. */
export function scriptFiles(): Set<string> {
  const files = new Set([...importedScripts].flatMap((path) => [path, realPath(path)]));
  for (const path of files) {
    // If a file cannot be read, loading the config says what is wrong with it.
    const imports = attempt(() => importsOf(path, readFileSync(path, 'utf8'))) ?? [];
    for (const imported of imports) if (!imported.includes('/node_modules/')) files.add(imported);
  }
  return files;
}

/** Whether a path is a file of this name, or for `logseq/config.edn`, the folder that may have brought it along. */
const bearsOn = (path: string, name: string) =>
  fitsMarker(paths.basename(path), name) ||
  path.endsWith(`/${name}`) ||
  (name.includes('/') && path.endsWith(`/${name.slice(0, name.indexOf('/'))}`));

/** Whether a change at a path may give files other settings, another host or another root. */
export function shapesProject({ configs, placements, markspec }: Project, path: string): boolean {
  if (
    configs.loaded.some(({ flat }) => flat.files.includes(path)) ||
    placements.dependsOn(path) ||
    markspec.dependsOn(path)
  )
    return true;
  const markers = configs.loaded.flatMap(({ registry }) => registry.hostsOf().flatMap(({ markers }) => markers));
  return [...CONFIG_NAMES, ...MARKDOWNLINT_NAMES, ...IGNORE_FILES, ...PROJECT_FILES, '.git', ...markers].some((name) =>
    bearsOn(path, name),
  );
}
