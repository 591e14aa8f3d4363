import { lstatSync, statSync } from 'node:fs';
import { paths, picomatch } from '@kblint/core';
import { absolutePath, ioError, isSkippedFolder, realPath } from '@kblint/files';
import type { Project } from '../project.ts';
import { navigationFor } from './navigation.ts';

export interface Discovery {
  /** Absolute and sorted. */
  files: string[];
  /** Why some paths could not be looked at. The run goes on, and ends with exit code 2. */
  failures: string[];
}

function kindOnDisk(path: string): 'folder' | 'other' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'other';
  } catch {
    try {
      return lstatSync(path) && 'other';
    } catch (error) {
      // It may be there, and reading it will say what is in the way.
      return (error as NodeJS.ErrnoException).code === 'EACCES' ? 'other' : undefined;
    }
  }
}

class Finder {
  readonly files = new Set<string>();
  readonly failures: string[] = [];
  /** The folders that were taken whole, and the files that were named but are no documents. */
  readonly others: string[] = [];
  readonly #walked = new Set<string>();

  constructor(private readonly project: Project) {}

  /** Adds the documents below a folder, and returns how many files `accept` took, documents or not. */
  async walk(root: string, accept?: (path: string) => boolean): Promise<number> {
    const { project } = this;
    const { tree, ignoreFiles } = project;
    if (!accept && this.#walked.has(root)) return 0;
    if (!accept) this.others.push(root);
    let matches = 0;
    let config = await project.configs.forFolder(root);
    for (const folder of tree.folders(
      root,
      (child) => !ignoreFiles.matches(child, true) && !config.ignoresFolder(child),
    )) {
      if (!accept) this.#walked.add(folder);
      config = await project.configs.forFolder(folder);
      const error = tree.listError(folder);
      if (error) this.failures.push(ioError('read', project.relative(folder), error).message);
      const consider = (name: string) => {
        const path = paths.join(folder, name);
        if (accept && !accept(path)) return;
        if (tree.isLink(path) && !project.tree.reaches(path)) return;
        matches++;
        if (config.selects(path, root) && !ignoreFiles.matches(path, false)) this.files.add(path);
      };
      for (const [name, kind] of tree.list(folder) ?? []) if (kind === 'file') consider(name);
      // Editors keep their locks as hidden links to nothing.
      for (const name of tree.irregular(folder)) if (!name.startsWith('.')) consider(name);
    }
    return matches;
  }

  async addFile(path: string): Promise<void> {
    const config = await this.project.configs.forFolder(paths.dirname(path));
    if (config.ignores(path)) return;
    if (config.languageOf(path)) this.files.add(path);
    else this.others.push(path);
  }

  async addGlob(pattern: string): Promise<boolean> {
    const { base, glob, isGlob } = picomatch().scan(pattern);
    const root = absolutePath(this.project.cwd, base);
    this.project.requireReach(root);
    if (!isGlob || kindOnDisk(root) !== 'folder') return false;
    this.project.roots.noteTarget(root);
    // A glob that matches a folder takes all of it, as it would once a shell had expanded it.
    const test = picomatch()([glob, `${glob.replace(/\/$/, '')}/**`], { dot: true });
    return (await this.walk(root, (path) => test(paths.relative(root, path)))) > 0;
  }
}

/** Drops a file that is a link to another one of the list. */
function withoutAliases(project: Project, files: string[]): string[] {
  if (!files.some((path) => project.tree.isLink(path))) return files;
  const byTarget = new Map<string, string>();
  for (const path of files) {
    const real = realPath(path);
    if (!byTarget.has(real) || !project.tree.isLink(path)) byTarget.set(real, path);
  }
  return [...byTarget.values()].sort();
}

/** Turns files, folders and globs into the documents to check, each once, and if asked their navigation files. */
export async function discover(
  project: Project,
  patterns: readonly string[],
  { navigation = false } = {},
): Promise<Discovery> {
  const finder = new Finder(project);
  const targets = patterns.map((pattern) => ({ pattern, path: absolutePath(project.cwd, pattern) }));
  const named = new Set(targets.map(({ path }) => path));
  for (const { pattern, path } of targets) {
    project.requireReach(path);
    const kind = project.tree.hasBuffer(path) ? 'other' : kindOnDisk(path);
    if (kind === undefined) {
      if (await finder.addGlob(pattern)) continue;
      finder.failures.push(`Nothing matches "${pattern}". Check the path, which is read from ${project.cwd}.`);
      continue;
    }
    project.roots.noteTarget(kind === 'folder' ? path : paths.dirname(path));
    // A lone path is what the user asked for. Among many, it may be one that a shell expanded `docs/**` to.
    if (targets.length > 1 && isPassedOver(project, path, kind === 'folder', named)) continue;
    if (kind === 'folder') await finder.walk(path);
    else await finder.addFile(path);
  }
  if (navigation) for (const path of await navigationFor(project, finder.files, finder.others)) finder.files.add(path);
  return { files: withoutAliases(project, [...finder.files].sort()), failures: finder.failures };
}

function isPassedOver(project: Project, path: string, isFolder: boolean, named: ReadonlySet<string>): boolean {
  if (isFolder && named.has(paths.dirname(path)) && isSkippedFolder(paths.basename(path))) return true;
  if (!paths.isInside(project.cwd, path)) return false;
  return (
    paths.relative(project.cwd, path).split('/').includes('node_modules') ||
    project.ignoreFiles.ignores(path, project.cwd, isFolder)
  );
}
