import type { ResolvedConfig } from '@kblint/config';
import { paths } from '@kblint/core';
import type { SiteFinder } from '@kblint/sites';

/** Which project root each folder belongs to. */
export class Roots {
  /** Folders outside the working folder that the run was pointed at. */
  readonly outsideTargets: string[] = [];
  readonly #roots = new Map<string, string>();

  constructor(
    private readonly cwd: string,
    private readonly sites: SiteFinder,
  ) {}

  /** A folder that the run was pointed at is the root of its files, if they have no other and lie outside the working folder. */
  noteTarget(folder: string): void {
    if (paths.isInside(this.cwd, folder) || this.outsideTargets.some((other) => paths.isInside(other, folder))) return;
    this.outsideTargets.push(folder);
  }

  of(folder: string, config: ResolvedConfig): string {
    let root = this.#roots.get(folder);
    if (root !== undefined) return root;
    root =
      this.sites.projectRoot(folder, config.path && config.folder, config.registry.hostsOf()) ??
      [this.cwd, ...this.outsideTargets.toSorted()].find((target) => paths.isInside(target, folder)) ??
      folder;
    this.#roots.set(folder, root);
    return root;
  }

  /** Whether a folder lies in the working folder, or in one that the run was pointed at. */
  isInRun(folder: string): boolean {
    return [this.cwd, ...this.outsideTargets].some((target) => paths.isInside(target, folder));
  }

  covers(path: string): boolean {
    return [this.cwd, ...this.outsideTargets, ...this.#roots.values()].some((root) => paths.isInside(root, path));
  }
}
