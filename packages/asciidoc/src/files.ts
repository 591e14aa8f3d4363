import { paths, type Workspace, type WorkspaceFile } from '@kblint/core';

export const EXTENSIONS = ['.adoc', '.asciidoc', '.asc'];

export const isAsciidoc = (path: string): boolean => EXTENSIONS.includes(paths.extension(path));

/** The facts of a project's AsciiDoc files. Documents in other languages are not loaded. */
export const asciidocFiles = (workspace: Workspace, root: string): WorkspaceFile[] =>
  workspace
    .documentsUnder(root)
    .filter(isAsciidoc)
    .flatMap((path) => workspace.file(path) ?? []);

/** The folders that hold a file, from its own up to `top`. */
export function foldersAbove(path: string, top: string): string[] {
  const folders: string[] = [];
  for (let folder = path; folder !== top && paths.isInside(top, folder); folders.push(folder))
    folder = paths.dirname(folder);
  return folders;
}
