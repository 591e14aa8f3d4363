import { appendTo, paths, type Workspace, type WorkspaceFile } from '@kblint/core';
import { asciidocFiles } from '../files.ts';
import { coordinatesOf } from './antora.ts';
import { assemble } from './assemble.ts';
import type { Book } from './book.ts';

interface Library {
  /** The books that hold each file. A root is held by its own. */
  holders: Map<string, Book[]>;
  /** The names of files that an include may mean, though its folder is up to the build. */
  unplacedNames: Set<string>;
}

/** Antora says by a file's folder whether it is a root. Elsewhere, a root is a file that no other includes. */
function isRootByLayout(file: WorkspaceFile): boolean | undefined {
  const place = coordinatesOf(file);
  return place && (place.family === undefined || (place.family === 'page' && !/(?:^|\/)_/.test(place.relative)));
}

function findBooks(workspace: Workspace, root: string): Book[] {
  const files = asciidocFiles(workspace, root);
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
  return [...books.values()];
}

function libraryOf(workspace: Workspace, root: string): Library {
  const library: Library = { holders: new Map(), unplacedNames: new Set() };
  for (const book of findBooks(workspace, root)) {
    for (const name of book.unplacedNames) library.unplacedNames.add(name);
    for (const path of book.chapters.keys()) {
      appendTo(library.holders, path, book);
    }
  }
  return library;
}

/** The books in which a file is judged. There are none for an Antora partial that no page includes. */
export function booksOf(file: WorkspaceFile, workspace: Workspace): readonly Book[] {
  const byLayout = isRootByLayout(file);
  const holders = byLayout ? undefined : workspace.view(libraryOf, file.root).holders.get(file.path);
  if (holders || byLayout === false) return holders ?? [];
  const own = workspace.view(assemble, file.path);
  return own ? [own] : [];
}

/** Whether a root may be a part of some other document after all, through an include that cannot be followed. */
export function mayBeIncluded({ root }: Book, workspace: Workspace): boolean {
  return !isRootByLayout(root) && workspace.view(libraryOf, root.root).unplacedNames.has(paths.basename(root.path));
}

/** Whether a root may have been written for another book: it has no title, or some book takes lines from it. */
export function isStray({ root }: Book, workspace: Workspace): boolean {
  if (isRootByLayout(root) || workspace.view(assembledBooks, root.root).length === 0) return false;
  return root.facts.title === undefined || booksOf(root, workspace).length > 1;
}

/** A view: the books of a project that have more than one file. */
export function assembledBooks(workspace: Workspace, root: string): Book[] {
  const books = new Set([...workspace.view(libraryOf, root).holders.values()].flat());
  return [...books].filter(({ chapters }) => chapters.size > 1);
}
