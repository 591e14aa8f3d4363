import {
  isBroken,
  isUnchecked,
  type Link,
  paths,
  type Resolution,
  unchecked,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { assemble } from './book/assemble.ts';
import { hasReference } from './book/attributes.ts';
import type { Book, Target, Visit } from './book/book.ts';
import { fileNamesUnder } from './book/built-resources.ts';
import { assembledBooks, booksOf, isStray, mayBeIncluded } from './book/library.ts';
import { locate } from './book/locate.ts';
import { dataOf } from './events.ts';

/** Each place that a link has in the books that hold its file. Failing any, its place in the file alone. */
export function visitsOf(link: Link, from: WorkspaceFile, workspace: Workspace): Visit[] {
  const visitsIn = (book: Book | undefined) =>
    book?.chapters.get(from.path)?.visits.get(dataOf(link).index ?? -1) ?? [];
  const inBooks = booksOf(from, workspace).flatMap(visitsIn);
  const visits =
    inBooks.length > 0
      ? inBooks
      : visitsIn(workspace.view(assemble, from.path)).map((each) => ({ ...each, doubt: 'no page includes this text' }));
  // A formatter or a refactoring may ask about a link that it has changed.
  return visits.map((visit) => {
    const isSame = visit.link.path === link.path && visit.link.fragment === link.fragment;
    return isSame ? visit : { ...visit, link, path: link.path, fragment: link.fragment, outcome: undefined };
  });
}

function foundAt(path: string, { anchor, file }: Target): Resolution {
  return { status: 'found', path, anchor, anchorPath: file.path === path ? undefined : file.path };
}

/** Finds an id for a link from another document. */
export function findAnchor(id: string, file: WorkspaceFile, _: Link, workspace: Workspace): Resolution {
  const { path } = file;
  const own = workspace.view(assemble, path);
  const target = own?.findId(id);
  if (target) return foundAt(path, target);
  const books = booksOf(file, workspace);
  const inBook = books.map((book) => book.findId(id)).find((each) => each?.file.path === path);
  if (inBook) return foundAt(path, inBook);
  // The title of a document has no id of its own, but a link to it does land at the top.
  const [first] = file.facts.anchors;
  if (first?.id === id && first.kind === 'heading') return { status: 'found', path, anchor: first };
  const doubt = own ? own.doubtAbout(id) : 'its target could not be read';
  if (!own || doubt) return { status: 'found', path, unchecked: doubt };
  return { status: 'missing-anchor', path, candidates: own.anchors };
}

/** A reference within a book. `path` is the file that it names, if it names one. */
function resolveInBook(book: Book, name: string, path: string | undefined): Resolution {
  const target = book.findReference(name);
  if (target) return foundAt(path ?? target.file.path, target);
  const doubt = book.doubtAbout(name);
  if (doubt) return path ? { status: 'found', path, unchecked: doubt } : unchecked(doubt);
  return { status: 'missing-anchor', path: book.root.path, candidates: book.anchors };
}

function resolveVisit(visit: Visit, from: WorkspaceFile, workspace: Workspace): Resolution {
  const { book, link, outcome } = visit;
  if (outcome) return outcome;
  const fragment = visit.fragment && !hasReference(visit.fragment) ? visit.fragment : undefined;
  const doubt = visit.fragment && !fragment ? (visit.doubt ?? 'the build may set an attribute in its id') : undefined;
  if (visit.path === '')
    return fragment ? resolveInBook(book, fragment, undefined) : unchecked(doubt ?? 'it names nothing');
  const located = locate(visit, from, workspace);
  if (located.status === 'missing-file' && link.syntax === 'xref' && !fragment) {
    // An id with a dot in it looks like a file name. Antora reads it as an id unless it ends in `.adoc`.
    const target = from.site.flavor === 'antora' ? book.ids.get(visit.path) : undefined;
    if (target) return foundAt(target.file.path, target);
  }
  if (located.status !== 'found') return located;
  if (!fragment) return doubt ? { ...located, unchecked: doubt } : located;
  const isInternal = link.syntax !== 'link' && book.chapters.get(located.path)?.isWhole;
  if (isInternal) return resolveInBook(book, fragment, located.path);
  return workspace.resolveAnchor(located.path, { ...link, fragment });
}

/** Whether a link that fails in a stray chapter would work in one of the project's books. */
function worksInSomeBook(visit: Visit, from: WorkspaceFile, workspace: Workspace): boolean {
  if (visit.link.kind === 'image' && workspace.view(fileNamesUnder, from.root).has(paths.basename(visit.path)))
    return true;
  return workspace
    .view(assembledBooks, from.root)
    .some((book) => !isBroken(resolveVisit({ ...visit, book }, from, workspace)));
}

/** Why a link that fails at one place in a book may be no defect. */
function excuseFor(visit: Visit, from: WorkspaceFile, workspace: Workspace): string | undefined {
  const { book, doubt, link } = visit;
  if (doubt || link.kind === 'include') return doubt;
  if (mayBeIncluded(book, workspace)) return 'an include whose path is up to the build may make it part of a book';
  const mayBeChapter = isStray(book, workspace) && worksInSomeBook(visit, from, workspace);
  return mayBeChapter ? 'no book includes this file, and it would work in one' : undefined;
}

/** A link is broken if it surely fails in some book. Otherwise it leads where it first works. */
export function resolve(link: Link, from: WorkspaceFile, workspace: Workspace): Resolution {
  let found: Resolution | undefined;
  let firstUnchecked: Resolution | undefined;
  for (const visit of visitsOf(link, from, workspace)) {
    const resolution = resolveVisit(visit, from, workspace);
    if (resolution.status === 'found') found ??= resolution;
    else if (isUnchecked(resolution)) firstUnchecked ??= resolution;
    else {
      const excuse = excuseFor(visit, from, workspace);
      if (!excuse) return resolution;
      firstUnchecked ??= unchecked(excuse);
    }
  }
  return found ?? firstUnchecked ?? unchecked('its book could not be read');
}
