import { detached, type FileContext, foldName, paths, percentDecode, type Workspace } from '@kblint/core';
import { UUID } from '@kblint/markdown';

// These views of a Logseq graph are keyed by its root. They scan text, so that checking one page does not parse all the others.
// Each file's scan is a view too, so that an edit of one page does not have all the others read again.

/** The app keeps old versions of pages in its own folder. */
export const isBackup = ({ site, path }: FileContext): boolean => paths.isInside(paths.join(site.root, 'logseq'), path);

const graphFiles = (workspace: Workspace, root: string, pattern = /\.(?:md|markdown|org)$/) =>
  workspace.filesUnder(root).filter((path) => pattern.test(path) && !paths.isInside(paths.join(root, 'logseq'), path));

export const nameOfFile = (path: string): string =>
  percentDecode(paths.basename(path).replace(/\.\w+$/, '')).replaceAll('___', '/');

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

/** Returns a journal's name in the default format, and in the commonest others. */
function journalNames(name: string): string[] {
  const [, year, month, day = ''] = /^(\d{4})_(\d\d)_(\d\d)$/.exec(name) ?? [];
  if (!year) return [];
  const suffix = (day[0] !== '1' && ['th', 'st', 'nd', 'rd'][Number(day[1])]) || 'th';
  return [
    `${MONTHS[Number(month) - 1]} ${Number(day)}${suffix}, ${year}`,
    `${year}-${month}-${day}`,
    `${year}/${month}/${day}`,
  ];
}

export const pagesByFileName = (workspace: Workspace, root: string): Map<string, string> =>
  new Map(
    graphFiles(workspace, root).flatMap((path) => {
      const name = foldName(nameOfFile(path));
      return [name, ...journalNames(name)].map((each) => [each, path] as const);
    }),
  );

/** A page goes by `title::`, by `alias::`, and by the old file names that have a dot for a slash. */
function namesOfPage(workspace: Workspace, path: string): string[] {
  const [firstBlock = ''] = workspace.readText(path)?.split(/\n\t*- /, 1) ?? [];
  const given = Array.from(firstBlock.matchAll(/^(?:- | {2})?(title|alias)::? (.+)/gm), ([, key, value = '']) =>
    key === 'title' ? [value] : value.replace(/\[\[|\]\]/g, ',').split(','),
  );
  return [nameOfFile(path).replaceAll('.', '/'), ...given.flat().map((name) => detached(name.trim()))].map(foldName);
}

const pagesOf = (workspace: Workspace, root: string) => graphFiles(workspace, root);

export function pagesByName(workspace: Workspace, root: string): Map<string, string> {
  const pages = new Map<string, string>();
  for (const path of workspace.view(pagesOf, root)) {
    for (const name of workspace.view(namesOfPage, path)) pages.set(name, path);
  }
  return pages;
}

/** Markdown pages write `id:: UUID`, Org pages `:id: UUID`, and whiteboards `:block/uuid #uuid "UUID"`. */
const BLOCK_ID = new RegExp(`(?:\\bid::|:id:|:(?:block/uuid #uuid|id))[ \\t]+"?(${UUID})`, 'gi');

const blockIdsIn = (workspace: Workspace, path: string) =>
  Array.from(workspace.readText(path)?.matchAll(BLOCK_ID) ?? [], ([, id = '']) => detached(id.toLowerCase()));

/** Returns the file that holds each block id. */
export function blocksOf(workspace: Workspace, root: string): Map<string, string> {
  const blocks = new Map<string, string>();
  for (const path of graphFiles(workspace, root, /\.(?:md|markdown|org|edn)$/)) {
    for (const id of workspace.view(blockIdsIn, path)) blocks.set(id, path);
  }
  return blocks;
}

/** Returns all that a link to a page or to one of its blocks may say. */
export const allNamesOf = (path: string, workspace: Workspace): string[] =>
  [nameOfFile(path), journalNames(nameOfFile(path)), namesOfPage(workspace, path), blockIdsIn(workspace, path)].flat();
