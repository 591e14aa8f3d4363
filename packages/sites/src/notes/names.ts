import { appendTo, foldName, type Link, paths, type Resolution, remember, type Workspace } from '@kblint/core';
import { isAttachment } from '@kblint/markdown';
import { endingLike } from '../resolve/spelling.ts';

const NONE: readonly string[] = [];

/** This finds the files below a folder by the last segments of their paths. */
export class NameIndex {
  readonly #byName = new Map<string, string[]>();
  readonly #byEnding = new Map<string, Map<string, string[]>>();

  constructor(
    readonly root: string,
    files: readonly string[],
    private readonly fold: (name: string) => string,
  ) {
    for (const path of files) appendTo(this.#byName, fold(paths.basename(path)), path);
  }

  #endings(namesakes: readonly string[]): Map<string, string[]> {
    const endings = new Map<string, string[]>();
    for (const path of namesakes) {
      const whole = `/${this.fold(paths.relative(this.root, path))}`;
      appendTo(endings, whole, path);
      for (let at = 0; at >= 0; at = whole.indexOf('/', at + 1)) appendTo(endings, whole.slice(at + 1), path);
    }
    return endings;
  }

  /** Returns the files whose paths end so, in order. With a leading slash, it is the whole path below the root. */
  endingIn(ending: string): readonly string[] {
    const key = this.fold(ending);
    const name = paths.basename(key);
    const namesakes = this.#byName.get(name) ?? NONE;
    if (name === key || namesakes.length === 0) return namesakes;
    return remember(this.#byEnding, name, () => this.#endings(namesakes)).get(key) ?? NONE;
  }

  /** Works like `endingIn`, where `.md` may be left off. */
  notes(ending: string): readonly string[] {
    const notes = this.endingIn(`${ending}.md`);
    return notes.length > 0 && !isAttachment(ending) ? notes : orElse(this.endingIn(ending), notes);
  }

  /** Returns the notes or files at an absolute path. */
  at(path: string): readonly string[] {
    return paths.isInside(this.root, path) ? this.notes(`/${paths.relative(this.root, path)}`) : NONE;
  }

  /**
   * Returns the fewest last segments that name `target` alone, and no fewer than the link has. `origin` is where the file is
   * now, if it is about to be moved.
   */
  shortestName(link: Link, target: string, origin: string): string | undefined {
    if (!paths.isInside(this.root, target)) return undefined;
    const segments = paths.relative(this.root, target).split('/');
    const isUnique = (count: number) =>
      this.endingIn(segments.slice(-count).join('/')).every((path) => path === target || path === origin);
    let count = link.path.split('/').length;
    while (count < segments.length && !isUnique(count)) count++;
    return endingLike(link, segments.slice(-count).join('/'));
  }
}

const orElse = (list: readonly string[], fallback: readonly string[]) => (list.length > 0 ? list : fallback);

/** These views are keyed by the root. */
export const caselessNames = (workspace: Workspace, root: string): NameIndex =>
  new NameIndex(root, workspace.filesUnder(root), foldName);
export const exactNames = (workspace: Workspace, root: string): NameIndex =>
  new NameIndex(root, workspace.filesUnder(root), (name) => name.normalize());

const depthOf = (path: string) => path.split('/').length;
const shallowestByFolder = new WeakMap<readonly string[], Map<string, string[]>>();

/** Returns those of the candidates below a folder that have the fewest segments. */
export function shallowest(candidates: readonly string[], folder: string): readonly string[] {
  const known = remember(shallowestByFolder, candidates, () => {
    const byFolder = new Map<string, string[]>();
    for (const path of candidates.toSorted((a, b) => depthOf(a) - depthOf(b))) {
      for (let above = path; above !== paths.dirname(above); ) {
        above = paths.dirname(above);
        if (depthOf(byFolder.get(above)?.[0] ?? path) === depthOf(path)) appendTo(byFolder, above, path);
      }
    }
    return byFolder;
  });
  return known.get(folder) ?? NONE;
}

/** Finishes a look-up by name that found something. */
export function choose(candidates: readonly string[], link: Link, workspace: Workspace): Resolution {
  const path = candidates[0] as string;
  return candidates.length > 1 ? { status: 'ambiguous', path, candidates } : workspace.resolveAnchor(path, link);
}

export const isDotted = (path: string): boolean => /^\.\.?(?:\/|$)/.test(path);
