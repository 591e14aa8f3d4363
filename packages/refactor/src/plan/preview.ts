import type { Workspace } from '@kblint/core';
import { afterMoves, type Move, type TextFile } from '@kblint/files';
import { Project } from '@kblint/project';
import type { OldLinks } from '../relink/old-links.ts';
import { type Draft, type DraftFile, savedForm } from './draft.ts';

/** Makes a project that shows another after some moves and removals, with texts by their new paths. */
export function projectWith(
  base: Project,
  moves: readonly Move[],
  removed: string[],
  texts: [string, TextFile][],
): Project {
  const project = new Project({ ...base.options, cwd: base.cwd });
  project.tree.preview(base.tree, moves, removed);
  for (const [path, file] of texts) project.setBuffer(path, file);
  return project;
}

/** Makes a project that shows the draft's files as they are so far. */
export function projectAfter(draft: Draft): Project {
  const texts = Array.from(draft.files, ([path, file]): [string, TextFile] => [path, savedForm(file)]);
  return projectWith(draft.project, draft.moves, [...draft.removed.keys(), ...draft.emptiedFolders()], texts);
}

/** This is the project as it will be once a draft is carried out. */
export class Preview {
  readonly project: Project;
  /** These resolve links in the old files, and in the new. */
  readonly before: Workspace;
  readonly after: Workspace;
  readonly #shown: Map<string, DraftFile>;

  private constructor(
    readonly draft: Draft,
    readonly oldLinks: OldLinks,
  ) {
    this.project = projectAfter(draft);
    this.before = draft.project.workspace;
    this.after = this.project.workspace;
    this.#shown = new Map(draft.files);
  }

  static async of(draft: Draft, oldLinks: OldLinks): Promise<Preview> {
    const preview = new Preview(draft, oldLinks);
    const { project } = preview;
    for (const path of preview.documents) {
      const setup = await project.setUp(path);
      const isUntouched = oldLinks.byFile.has(path) && !draft.files.has(path);
      const old = isUntouched ? draft.project.workspace.file(path) : undefined;
      // The same text on the same site has the same facts, and needs no second parse.
      if (old && setup?.context.site.flavor === old.site.flavor && setup.context.site.root === old.site.root)
        project.workspace.set(path, { ...old, ...setup.context });
    }
    return preview;
  }

  /** Returns the documents whose links count, by their new paths. */
  get documents(): string[] {
    const { moves, removed, files } = this.draft;
    const staying = [...this.oldLinks.byFile.keys()].filter((path) => !removed.has(path));
    return [...new Set([...staying.map((path) => afterMoves(moves, path)), ...files.keys()])];
  }

  /** Takes in what the draft has changed since the last call. */
  refresh(): void {
    for (const [path, file] of this.draft.files) {
      if (this.#shown.get(path) !== file) this.project.setBuffer(path, savedForm(file));
      this.#shown.set(path, file);
    }
  }
}
