import { afterMoves } from '@kblint/files';
import { Project } from '@kblint/project';
import type { Survey } from '../relink/old-links.ts';
import { type Draft, type DraftFile, savedForm } from './draft.ts';

/** A project that shows the draft's files as they are so far. */
export function projectAfter(draft: Draft): Project {
  const project = new Project({ ...draft.project.options, cwd: draft.project.cwd });
  project.tree.preview(draft.project.tree, draft.moves, [...draft.removed.keys(), ...draft.emptiedFolders()]);
  for (const [path, file] of draft.files) project.setBuffer(path, savedForm(file));
  return project;
}

/** The project as it will be once a draft is carried out. */
export class Preview {
  readonly project: Project;
  readonly #shown: Map<string, DraftFile>;

  private constructor(
    private readonly draft: Draft,
    private readonly survey: Survey,
  ) {
    this.project = projectAfter(draft);
    this.#shown = new Map(draft.files);
  }

  static async of(draft: Draft, survey: Survey): Promise<Preview> {
    const preview = new Preview(draft, survey);
    const { project } = preview;
    for (const path of preview.documents) {
      const setup = await project.setUp(path);
      const isUntouched = survey.leads.has(path) && !draft.files.has(path);
      const old = isUntouched ? draft.project.workspace.file(path) : undefined;
      // The same text on the same site has the same facts, and needs no second parse.
      if (old && setup?.context.site.flavor === old.site.flavor && setup.context.site.root === old.site.root)
        project.workspace.set(path, { ...old, ...setup.context });
    }
    return preview;
  }

  /** The documents whose links count, by their new paths. */
  get documents(): string[] {
    const { moves, removed, files } = this.draft;
    const staying = [...this.survey.leads.keys()].filter((path) => !removed.has(path));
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
