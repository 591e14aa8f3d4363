import type { Link, Workspace, WorkspaceFile } from '@kblint/core';
import { mayName } from './book/include-names.ts';
import { chaptersOf, isFragmentOfUnknownBook } from './book/library.ts';
import { dataOf, scriptOf } from './events.ts';
import { asciidocFiles } from './files.ts';

const includesOf = ({ facts }: WorkspaceFile): Link[] =>
  facts.links.filter((link) => link.kind === 'include' && !dataOf(link).verbatim);

/** Whether the block that a file alone leaves open at a line has its other end in another file. */
export function blockSpansFiles(line: number, file: WorkspaceFile, workspace: Workspace): boolean {
  const delimiter = scriptOf(file)?.events.find((event) => event.type === 'delimiter' && event.line === line);
  if (delimiter?.type !== 'delimiter') return false;
  const chapters = chaptersOf(file, workspace);
  if (chapters.length > 0 && chapters.every(({ mayShareBlock }) => mayShareBlock)) return true;
  if (chapters.some(({ sharesBlock }) => sharesBlock)) return !chapters.some(({ leavesBlockOpen }) => leavesBlockOpen);
  if (!isFragmentOfUnknownBook(file, workspace)) return false;
  // With no text after it, it can swallow nothing here.
  if (delimiter.endsFile) return true;
  const mayInclude = (other: WorkspaceFile) => includesOf(other).some(({ path }) => mayName(path, file.path));
  return includesOf(file).length > 0 || asciidocFiles(workspace, file.root).some(mayInclude);
}

/** Whether the `ifdef` or `endif` at a line, which has no partner in its file, has one in another. */
export function conditionalSpansFiles(line: number, file: WorkspaceFile, workspace: Workspace): boolean {
  const isUnpaired = scriptOf(file)?.events.some((event) => event.line === line && 'unpaired' in event);
  return isUnpaired === true && chaptersOf(file, workspace).some(({ pairedLines }) => pairedLines.has(line));
}
