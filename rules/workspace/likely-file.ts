import { appendTo, isIndexPage, type Link, paths, WordIndex, type Workspace } from '@kblint/core';
import { isMisspelling, lettersOf, onlyOne } from './likeness.ts';

/** More files of one name than this, and the name says nothing about which is meant. */
const MAX_NAMESAKES = 50;

const fold = (text: string) => text.normalize('NFC').toLowerCase();

/** This fits `.png` and `.7z`, but not the end of `v1.2` or of `Dr. No`. */
const ENDING = /(?<=.)\.\d?[a-z][a-z\d]{0,7}$/i;
/** This fits the `20-` that puts `20-setup.md` in its place, and no date. */
const ORDER = /^\d{1,3}[-_.](?=\p{L})/u;

/** Splits a file's name. A page has no ending here, since links often leave it out or write `.html` for it. */
function partsOf(workspace: Workspace, path: string): { stem: string; ending: string } {
  const name = paths.basename(path);
  const ending = ENDING.exec(name)?.[0].toLowerCase() ?? '';
  const isPage = ending === '' || ending === '.html' || workspace.isDocument(path);
  const stem = name.slice(0, name.length - ending.length);
  return { stem: lettersOf(isPage ? stem.replace(ORDER, '') : stem) || stem, ending: isPage ? '' : ending };
}

class Names {
  readonly #paths = new Map<string, string[]>();
  #words: WordIndex | undefined;

  constructor(workspace: Workspace, files: Iterable<string>) {
    for (const path of files) appendTo(this.#paths, partsOf(workspace, path).stem, path);
  }

  equal(stem: string): readonly string[] {
    return this.#paths.get(stem) ?? [];
  }

  misspelt(stem: string): string[] {
    this.#words ??= new WordIndex(this.#paths.keys());
    return this.#words.around(stem).flatMap((each) => (isMisspelling(stem, each) ? this.equal(each) : []));
  }
}

const namesIn = (workspace: Workspace, folder: string) =>
  new Names(
    workspace,
    Array.from(workspace.list(folder)?.keys() ?? [], (name) => paths.join(folder, name)),
  );
const namesUnder = (workspace: Workspace, root: string) => new Names(workspace, workspace.filesUnder(root));

/** What is on disk at a path, apart from letter case and Unicode normal form. */
export function respelled(workspace: Workspace, root: string, path: string): string | undefined {
  if (!paths.isInside(root, path)) return undefined;
  let found: string | undefined = root;
  for (const name of paths.relative(root, path).split('/')) {
    const next: string = paths.join(found, name);
    found = workspace.kind(next)
      ? next
      : workspace
          .view(namesIn, found)
          .equal(partsOf(workspace, next).stem)
          .find((other) => fold(other) === fold(next));
    if (found === undefined) break;
  }
  return found;
}

/** The one candidate that has the most folder names in common with `path`. */
function closest(path: string, candidates: readonly string[]): string | undefined {
  if (candidates.length <= 1) return candidates[0];
  if (candidates.length > MAX_NAMESAKES) return undefined;
  const wanted = new Set(path.split('/'));
  const scores = candidates.map((each) => each.split('/').filter((name) => wanted.has(name)).length);
  const best = Math.max(...scores);
  return scores.indexOf(best) === scores.lastIndexOf(best) ? candidates[scores.indexOf(best)] : undefined;
}

const isInNamesakeFolder = (path: string, candidate: string) =>
  paths.basename(paths.dirname(path)) === paths.basename(paths.dirname(candidate));

/** Tells whether a file lies in a folder of the expected name, or above or below the expected folder. */
function liesNear(path: string, candidate: string): boolean {
  const [expected, actual] = [paths.dirname(path), paths.dirname(candidate)];
  return isInNamesakeFolder(path, candidate) || paths.isInside(expected, actual) || paths.isInside(actual, expected);
}

/** Returns the file that a link to the missing `path` evidently means: one that was moved, or whose name is misspelt. */
export function likelyFile(
  workspace: Workspace,
  root: string,
  path: string,
  link: Link,
  from: string,
): string | undefined {
  const { stem, ending } = partsOf(workspace, path);
  const beside = workspace.view(namesIn, paths.dirname(path));
  const all = workspace.view(namesUnder, root);
  // A link to a document means no template and no folder.
  const wantsDocument = workspace.isDocument(`${paths.dirname(path)}/${paths.basename(link.path)}`);
  const isOfKind = (each: string) =>
    partsOf(workspace, each).ending === ending && (!wantsDocument || workspace.isDocument(each));
  const isRightlyPlaced = (each: string) =>
    (link.syntax === 'wiki' && !link.path.includes('/')) || isInNamesakeFolder(path, each);
  const isInOtherFormat = (each: string) => ending !== '' && workspace.kind(each) === 'file';
  // `old/README.md` is known by its folder.
  const isNamedByFolder = isIndexPage(stem) && /[^./]\//.test(link.path);
  const namesakes = all
    .equal(stem)
    .filter((each) => isOfKind(each) && (!isNamedByFolder || isInNamesakeFolder(path, each)));
  const guesses = [
    () => onlyOne(beside.equal(stem).filter(isOfKind)),
    () => onlyOne(namesakes),
    () =>
      closest(
        path,
        namesakes.filter((each) => liesNear(path, each)),
      ),
    () => onlyOne(beside.misspelt(stem).filter(isOfKind)),
    () => onlyOne(beside.equal(stem).filter(isInOtherFormat)),
    () => closest(path, all.misspelt(stem).filter(isOfKind).filter(isRightlyPlaced)),
  ];
  for (const guess of guesses) {
    const choice = guess();
    if (choice && choice !== path && choice !== from) return choice;
  }
  return undefined;
}
