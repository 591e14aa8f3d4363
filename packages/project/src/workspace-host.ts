import type { Configs } from '@kblint/config';
import { paths, type WorkspaceHost } from '@kblint/core';
import { type FileTree, type IgnoreFiles, realPath } from '@kblint/files';
import type { Roots } from './roots.ts';

type Parts = { tree: FileTree; configs: Configs; ignoreFiles: IgnoreFiles; roots: Roots };

/** The disk and the configs, as the link graph asks about them. */
export const workspaceHost = (
  { tree, configs, ignoreFiles, roots }: Parts,
  { load, isNavigation }: Pick<WorkspaceHost, 'load' | 'isNavigation'>,
): WorkspaceHost => ({
  list: (folder) => tree.list(folder),
  filesUnder: (folder) => tree.filesUnder(folder),
  reaches: (path) => tree.reaches(path),
  readText: (path) => (tree.reaches(path) ? tree.readText(path) : undefined),
  // An unsaved file has only its folder on disk.
  realPath: (path) =>
    tree.hasBuffer(path) ? paths.join(realPath(paths.dirname(path)), paths.basename(path)) : realPath(path),
  isDocument: (path) => configs.nearestKnown(paths.dirname(path))?.languageOf(path) !== undefined,
  isIgnored(path) {
    const folder = paths.dirname(path);
    const config = configs.nearestKnown(folder);
    return config !== undefined && (config.ignores(path) || ignoreFiles.ignores(path, roots.of(folder, config)));
  },
  isNavigation,
  load,
});
