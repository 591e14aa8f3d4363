import { type Link, paths, type Resolution, type Workspace } from '@kblint/core';

const ASCII = /^\p{ASCII}*$/u;

const foldedNames = (workspace: Workspace, folder: string) =>
  new Map(Array.from(workspace.list(folder)?.keys() ?? [], (name) => [name.normalize().toLowerCase(), name]));

/** Git and macOS may each change a name's Unicode normal form, so the form on this disk says nothing. */
function childOf(workspace: Workspace, folder: string, name: string, ignoresCase: boolean): string | undefined {
  const entries = workspace.list(folder);
  if (entries?.has(name)) return name;
  if (ignoresCase) return entries && workspace.view(foldedNames, folder).get(name.normalize().toLowerCase());
  return ASCII.test(name)
    ? undefined
    : [name.normalize('NFC'), name.normalize('NFD')].find((form) => entries?.has(form));
}

/** Returns the file or folder at a path, as the disk spells it. Below `root`, letter case counts on every file system. */
export function findEntry(workspace: Workspace, root: string, path: string, ignoresCase = false): string | undefined {
  if (path === root || !paths.isInside(root, path)) return workspace.kind(path) && path;
  let found = root;
  for (const name of paths.relative(root, path).split('/')) {
    const child = childOf(workspace, found, name, ignoresCase);
    if (child === undefined) return undefined;
    found = paths.join(found, child);
  }
  return found;
}

/** Returns the first of the paths that is a file. */
export function findFile(workspace: Workspace, root: string, ...candidates: string[]): string | undefined {
  for (const candidate of candidates) {
    const found = findEntry(workspace, root, candidate);
    if (found && workspace.kind(found) === 'file') return found;
  }
  return undefined;
}

/** This fits `www.tea.example` and `tea.org/pots`. */
const WEB_ADDRESS = /^(?:www\.[\w-]+\.|[\w.-]+\.(?:com|org|net|io|dev|edu|gov)(?:\/|$))/;

/** Returns the resolution of a link whose file is not at `path`. */
export function missing(path: string, link: Link, reason?: string): Resolution {
  const lacksScheme = link.syntax !== 'wiki' && WEB_ADDRESS.test(link.path);
  const hint = lacksScheme ? 'without a scheme, such as "https://" or "mailto:", it names a file' : undefined;
  return { status: 'missing-file', path, reason: reason ?? hint };
}
