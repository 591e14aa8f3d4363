import { paths } from '@kblint/core';
import type { ProjectOptions } from '@kblint/project';
import type { Session } from '@kblint/project/session';
import { pathOf } from './uris.ts';

type Named = readonly { uri: string }[];

const pathsOf = (folders: Named) => folders.flatMap(({ uri }) => pathOf(uri) ?? []);

/** The workspace folders. They share one session, so that a link from one into another sees unsaved text. */
export class Folders {
  #folders: string[] = [];
  #hasWorkingFolder = false;

  constructor(
    private readonly session: Session,
    private readonly options: ProjectOptions,
  ) {}

  change(added: Named, removed: Named): void {
    const gone = pathsOf(removed);
    this.#folders = [...new Set(this.#folders.filter((folder) => !gone.includes(folder)).concat(pathsOf(added)))];
    this.#workIn(this.#folders[0]);
  }

  /**
   * Without a workspace, kblint runs as if started beside the first file. No folder is indexed then: a file in the home
   * folder should not have all of that read.
   */
  adopt(path: string): void {
    if (!this.#hasWorkingFolder) this.#workIn(paths.dirname(path));
  }

  #workIn(cwd: string | undefined): void {
    this.#hasWorkingFolder = cwd !== undefined;
    void this.session.retarget({ ...this.options, cwd }, this.#folders);
  }
}
