import type { ResolvedConfig } from '@kblint/config';
import { paths } from '@kblint/core';
import type { TrackedEntry } from '@kblint/files/git';
import type { Project } from '../project.ts';

const MAY_CONFIGURE = /kblint|markdownlint|package\.json$/;

const folderOf = (name: string) => name.slice(0, Math.max(0, name.lastIndexOf('/')));
/** Git may have a name in another letter case or normal form than the disk. */
const folded = (name: string) => name.normalize().toLowerCase();

function withParents(folders: Iterable<string>): Set<string> {
  const all = new Set<string>();
  for (const folder of folders)
    for (let each = folded(folder); each !== '' && !all.has(each); each = folderOf(each)) all.add(each);
  return all;
}

/**
 * Returns a test for the folders in which git knows of files, and of no document. Most of a repository may be code, and
 * git's list is read in a fraction of the time that its folders are.
 */
export async function codeFolders(
  project: Project,
  root: string,
  tracked: readonly TrackedEntry[],
  untracked: readonly string[],
): Promise<(folder: string, config: ResolvedConfig) => boolean> {
  const top = await project.configs.forFolder(root);
  const withCode = new Set<string>();
  const withMore = new Set(untracked.map((path) => folderOf(paths.relative(root, path))));
  for (const { name, isPlainFile } of tracked) {
    const isCode = isPlainFile && !MAY_CONFIGURE.test(name) && !top.languageOf(`${root}/${name}`);
    (isCode ? withCode : withMore).add(folderOf(name));
  }
  const [known, spared] = [withParents(withCode), withParents(withMore)];
  return (folder, config) => {
    const name = folded(paths.relative(root, folder));
    // Another config may bring languages of its own.
    return config === top && known.has(name) && !spared.has(name);
  };
}
