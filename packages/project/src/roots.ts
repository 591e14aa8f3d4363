import type { ResolvedConfig } from '@kblint/config';
import { paths, remember } from '@kblint/core';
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
    return remember(this.#roots, folder, () => {
      const marked = this.sites.projectRoot(folder, config.path && config.folder, config.registry.hostsOf());
      const isAround = (target: string) => paths.isInside(target, folder);
      return marked ?? [this.cwd, ...this.outsideTargets.toSorted()].find(isAround) ?? folder;
    });
  }

  /** Whether a folder lies in the working folder, or in one that the run was pointed at. */
  isInRun(folder: string): boolean {
    return [this.cwd, ...this.outsideTargets].some((target) => paths.isInside(target, folder));
  }

  covers(path: string): boolean {
    return [this.cwd, ...this.outsideTargets, ...this.#roots.values()].some((root) => paths.isInside(root, path));
  }
}
