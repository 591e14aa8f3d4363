import { isIndexPage, type Link, paths, type Workspace, type WorkspaceFile } from '@kblint/core';

/** Tells whether some host may show the file for its folder. Some mind no letter case. */
export const isFolderPage = (path: string): boolean => paths.extension(path) !== '' && isIndexPage(path.toLowerCase());

const folderPages = (workspace: Workspace, folder: string) =>
  Array.from(workspace.list(folder)?.keys() ?? [], (name) => paths.join(folder, name)).filter(isFolderPage);

/** The files that a link may open. A folder shows its README or index. */
export function targetsOf(workspace: Workspace, file: WorkspaceFile, link: Link): readonly string[] {
  const resolution = workspace.resolve(link, file);
  if (resolution.status === 'ambiguous') return resolution.candidates;
  if (resolution.status !== 'found' && resolution.status !== 'missing-anchor') return [];
  const { path } = resolution;
  return workspace.kind(path) === 'folder' ? workspace.view(folderPages, path) : [path];
}

/** The folder that a rule's globs and paths start from. */
export const baseOf = (file: WorkspaceFile): string => file.configFolder ?? file.root;
