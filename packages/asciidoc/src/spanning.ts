import type { Workspace, WorkspaceFile } from '@kblint/core';
import { chaptersOf, isFragmentOfUnknownBook } from './book/library.ts';
import { scriptOf } from './events.ts';

/** Whether the block that a file alone leaves open at a line has its other end in another file. */
export function blockSpansFiles(line: number, file: WorkspaceFile, workspace: Workspace): boolean {
  const delimiter = scriptOf(file)?.events.find((event) => event.type === 'delimiter' && event.line === line);
  if (delimiter?.type !== 'delimiter') return false;
  const chapters = chaptersOf(file, workspace);
  if (chapters.some(({ sharesBlock }) => sharesBlock)) return !chapters.some(({ leavesBlockOpen }) => leavesBlockOpen);
  // With no text after it, it can swallow nothing here.
  return delimiter.endsFile && isFragmentOfUnknownBook(file, workspace);
}

/** Whether the `ifdef` or `endif` at a line, which has no partner in its file, has one in another. */
export function conditionalSpansFiles(line: number, file: WorkspaceFile, workspace: Workspace): boolean {
  const isUnpaired = scriptOf(file)?.events.some((event) => event.line === line && 'unpaired' in event);
  return isUnpaired === true && chaptersOf(file, workspace).some(({ pairedLines }) => pairedLines.has(line));
}
