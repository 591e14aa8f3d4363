import { isUnchecked, type Link, type Resolution, type Workspace, type WorkspaceFile } from '@kblint/core';

/** A link, seen from where it leads. */
export interface Backlink {
  from: WorkspaceFile;
  link: Link;
  /** The file that holds the place. It is empty for a link that leads nowhere. */
  path: string;
  /** The offset of the anchor that the link names, if it names one. */
  anchorStart?: number;
}

const NOWHERE = '';

/** The file that a reader who follows a link ends up in. */
export function destinationOf(resolution: Resolution): string | undefined {
  if (isUnchecked(resolution) || resolution.status === 'missing-file') return undefined;
  return (resolution.status === 'found' && resolution.anchorPath) || resolution.path;
}

/** The link graph read backwards. It is mended a file at a time. Call what resolves links inside `workspace.settle`. */
export class Backlinks {
  readonly #bySource = new Map<string, Backlink[]>();
  readonly #byTarget = new Map<string, Set<Backlink>>();

  constructor(private readonly workspace: Workspace) {}

  to(path: string): Backlink[] {
    return [...(this.#byTarget.get(path) ?? [])];
  }

  /** Replaces what is known of the links in a file. */
  index(path: string): void {
    this.remove(path);
    const from = this.workspace.file(path);
    if (!from) return;
    const backlinks = from.facts.links.map((link) => ({ from, link, path: NOWHERE, anchorStart: undefined }));
    this.#bySource.set(path, backlinks);
    for (const backlink of backlinks) this.#follow(backlink);
  }

  remove(path: string): void {
    for (const backlink of this.#bySource.get(path) ?? []) this.#byTarget.get(backlink.path)?.delete(backlink);
    this.#bySource.delete(path);
  }

  /** Follows again the links that an edit of these files may have turned: those into them, and those that led nowhere. */
  revisit(edited: Iterable<string>): void {
    for (const backlink of [NOWHERE, ...edited].flatMap((path) => this.to(path))) this.#follow(backlink);
  }

  #follow(backlink: Backlink): void {
    const resolution = this.workspace.resolve(backlink.link, backlink.from);
    const path = destinationOf(resolution) ?? NOWHERE;
    backlink.anchorStart = resolution.status === 'found' ? resolution.anchor?.start : undefined;
    if (path !== backlink.path) this.#byTarget.get(backlink.path)?.delete(backlink);
    backlink.path = path;
    this.#byTarget.set(path, (this.#byTarget.get(path) ?? new Set<Backlink>()).add(backlink));
  }
}
