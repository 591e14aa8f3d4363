import { paths, type Workspace, type WorkspaceFile } from '@kblint/core';

export const EXTENSIONS = ['.adoc', '.asciidoc', '.asc'];

export const isAsciidoc = (path: string): boolean => EXTENSIONS.includes(paths.extension(path));

/** The facts of a project's AsciiDoc files. Documents in other languages are not loaded. */
export const asciidocFiles = (workspace: Workspace, root: string): WorkspaceFile[] =>
  workspace
    .documentsUnder(root)
    .filter(isAsciidoc)
    .flatMap((path) => workspace.file(path) ?? []);
