import { appendTo, paths, type Workspace, type WorkspaceFile } from '@kblint/core';
import { asciidocFiles } from '../files.ts';
import { coordinatesOf } from './antora.ts';
import { assemble } from './assemble.ts';
import type { Book, Chapter, Inclusion } from './book.ts';
import { mayName, possibleIncluders } from './include-names.ts';

interface Library {
  /** The books that hold each file. A root is held by its own. */
  holders: Map<string, Book[]>;
  /** The includes whose folder is up to the build, by the name of the file that they may mean. */
  unplaced: Map<string, Inclusion[]>;
  /** The files that are only parts of others. */
  included: Set<string>;
}

/** Antora says by a file's folder whether it is a root. Elsewhere, a root is a file that no other includes. */
function isRootByLayout(file: WorkspaceFile): boolean | undefined {
  const place = coordinatesOf(file);
  return (
    place &&
    (place.isNavigation || place.family === undefined || (place.family === 'page' && !/(?:^|\/)_/.test(place.relative)))
  );
}

function findBooks(workspace: Workspace, files: WorkspaceFile[]): { books: Book[]; included: Set<string> } {
  const includes = files.flatMap(({ facts }) => facts.links.filter(({ kind }) => kind === 'include'));
  const names = new Set(includes.map(({ path }) => paths.basename(path)));
  // Likely roots go first, so that few chapters are assembled in vain.
  const rank = ({ path, facts }: WorkspaceFile) => (names.has(paths.basename(path)) ? 2 : 0) + (facts.title ? 0 : 1);
  const books = new Map<string, Book>();
  const included = new Set<string>();
  for (const file of files.sort((a, b) => rank(a) - rank(b))) {
    const book = (isRootByLayout(file) ?? !included.has(file.path)) && workspace.view(assemble, file.path);
    if (!book) continue;
    for (const [path, { isWhole }] of book.chapters) {
      const chapter = workspace.file(path) as WorkspaceFile;
      // A document that only lends some tagged lines to another is still one in its own right.
      if (path === file.path || isRootByLayout(chapter) || (!isWhole && chapter.facts.title)) continue;
      included.add(path);
      books.delete(path);
    }
    books.set(file.path, book);
  }
  return { books: [...books.values()], included };
}

/** A view: the books that some files make. The key is their paths. */
function libraryOf(workspace: Workspace, key: string): Library {
  const files = key.split('\0').flatMap((path) => (path && !workspace.isIgnored(path) && workspace.file(path)) || []);
  const { books, included } = findBooks(workspace, files);
  const library: Library = { holders: new Map(), unplaced: new Map(), included };
  for (const book of books) {
    for (const [name, inclusions] of book.unplaced)
      for (const each of inclusions) appendTo(library.unplaced, name, each);
    for (const path of book.chapters.keys()) appendTo(library.holders, path, book);
  }
  return library;
}

/** A view: all books that may hold a file, without a parse of the others. The chapters of one book share the result. */
function libraryAround(workspace: Workspace, path: string): Library {
  const file = workspace.file(path);
  return workspace.view(libraryOf, file ? possibleIncluders(file, workspace).join('\0') : '');
}

/** The books in which a file is judged. There are none for an Antora partial that no page includes. */
export function booksOf(file: WorkspaceFile, workspace: Workspace): readonly Book[] {
  const byLayout = isRootByLayout(file);
  const library = byLayout ? undefined : workspace.view(libraryAround, file.path);
  const holders = library?.holders.get(file.path) ?? [];
  const own = (byLayout ?? !library?.included.has(file.path)) && workspace.view(assemble, file.path);
  return own && !holders.includes(own) ? [...holders, own] : holders;
}

/** What a file is in each book that holds it. */
export const chaptersOf = (file: WorkspaceFile, workspace: Workspace): Chapter[] =>
  booksOf(file, workspace).flatMap(({ chapters }) => chapters.get(file.path) ?? []);

/** Every use that the project's books make of a file, or may make. Even a page of Antora can be part of another. */
export function inclusionsOf({ path }: WorkspaceFile, workspace: Workspace): Inclusion[] {
  const { holders, unplaced } = workspace.view(libraryAround, path);
  const placed = holders.get(path)?.flatMap(({ chapters }) => chapters.get(path)?.inclusions ?? []) ?? [];
  return placed.concat([...unplaced.values()].flat().filter(({ target }) => mayName(target, path)));
}

/** Whether a file is meant to be included, by something that kblint does not see. */
export function isFragmentOfUnknownBook(file: WorkspaceFile, workspace: Workspace): boolean {
  return booksOf(file, workspace).every((book) => book.root.path === file.path && mayBeIncluded(book, workspace));
}

/** Whether a root may be a part of some other document after all, through an include that cannot be followed. */
export function mayBeIncluded({ root }: Book, workspace: Workspace): boolean {
  return (
    !isRootByLayout(root) &&
    workspace
      .view(libraryAround, root.path)
      .unplaced.get(paths.basename(root.path))
      ?.some(({ isLiteral }) => !isLiteral) === true
  );
}

/** Whether a root may have been written for another book: it has no title, or some book takes lines from it. */
export function isStray({ root }: Book, workspace: Workspace): boolean {
  if (isRootByLayout(root) || (root.facts.title !== undefined && booksOf(root, workspace).length <= 1)) return false;
  return workspace.view(assembledBooks, root.root).length > 0;
}

/** A view: the books of a project that have more than one file. */
export function assembledBooks(workspace: Workspace, root: string): Book[] {
  return findBooks(workspace, asciidocFiles(workspace, root)).books.filter(({ chapters }) => chapters.size > 1);
}
