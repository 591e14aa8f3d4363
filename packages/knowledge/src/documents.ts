import { collectFacts, type Document, DocumentError, UserError, type WorkspaceFile } from '@kblint/core';
import { discover, ioError, type OpenDocument, type Project } from '@kblint/project';

/** What every verb returns beside its answer. */
export interface Answer {
  /** Paths that match nothing, and documents that could not be read. The others are answered all the same. */
  failures: string[];
}

/** `project.open`, with a `UserError` that names the file for whatever goes wrong. */
export async function openDocument(project: Project, path: string): Promise<OpenDocument> {
  try {
    return await project.open(path);
  } catch (error) {
    if (error instanceof UserError) throw error;
    const name = project.relative(path);
    throw error instanceof DocumentError
      ? new UserError(`Cannot read ${name}. ${error.message}.`)
      : ioError('read', name, error);
  }
}

export const asWorkspaceFile = ({ context, settings, document }: OpenDocument): WorkspaceFile => ({
  ...context,
  language: settings.language,
  facts: collectFacts(document, settings.rules),
});

/** Hands an open document's facts to the workspace, which then need not parse it again. */
export function shareFacts(project: Project, opened: OpenDocument): WorkspaceFile {
  const file = asWorkspaceFile(opened);
  project.workspace.set(file.path, file);
  return file;
}

/** Opens files one at a time, so that only one tree is alive. Those that cannot be read go to `failures`. */
export async function* openEach(
  project: Project,
  files: Iterable<string>,
  failures: string[],
): AsyncIterable<OpenDocument> {
  for (const path of files) {
    const opened = await openDocument(project, path).catch((error: UserError) => void failures.push(error.message));
    if (opened) yield opened;
  }
}

/** The documents that files, folders and globs name. No pattern means the working folder. */
export const findDocuments = (project: Project, patterns: readonly string[] = []) =>
  discover(project, patterns.length > 0 ? patterns : ['.']);

/** A range of a document with the line ends that it was saved with. */
export function savedText({ source }: Document, { start, end }: { start: number; end: number }): string {
  const [range] = source.originalEdits([{ start, end, text: '' }]);
  return source.original.slice(range?.start, range?.end);
}
