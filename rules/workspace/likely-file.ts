import { appendTo, nearest, paths, WordIndex, type Workspace } from '@kblint/core';

/** More files of one name than this, and the name says nothing about which is meant. */
const MAX_NAMESAKES = 50;

const fold = (text: string) => text.normalize('NFC').toLowerCase();

/** A document's extension is left out, since links often leave it out or write `.html` for it. */
function keyOf(workspace: Workspace, path: string): string {
  const name = paths.basename(path);
  const extension = paths.extension(path);
  const isPage = extension === '.html' || workspace.isDocument(path);
  return fold(isPage ? name.slice(0, name.length - extension.length) : name);
}

class Names {
  readonly #paths = new Map<string, string[]>();
  #words: WordIndex | undefined;

  constructor(workspace: Workspace, files: Iterable<string>) {
    for (const path of files) appendTo(this.#paths, keyOf(workspace, path), path);
  }

  equal(key: string): readonly string[] {
    return this.#paths.get(key) ?? [];
  }

  nearest(key: string): string | undefined {
    this.#words ??= new WordIndex(this.#paths.keys());
    return this.#words.nearest(key);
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
          .equal(keyOf(workspace, next))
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

/** The file that a link to the missing `path` likeliest means: one that was moved, or else one with a similar name. */
export function likelyFile(workspace: Workspace, root: string, path: string, from: string): string | undefined {
  const key = keyOf(workspace, path);
  const beside = workspace.view(namesIn, paths.dirname(path));
  const pick = (candidates: readonly string[]) => {
    const choice = closest(path, candidates);
    return choice === path || choice === from ? undefined : choice;
  };
  const all = workspace.view(namesUnder, root);
  const named = (name: string | undefined) => (name ? (pick(beside.equal(name)) ?? pick(all.equal(name))) : undefined);
  return (
    named(key) ??
    named(
      nearest(
        key,
        [beside, all].flatMap((names) => names.nearest(key) ?? []),
      ),
    )
  );
}
