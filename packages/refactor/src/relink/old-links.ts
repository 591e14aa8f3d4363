import {
  byPosition,
  type Link,
  lastAtOrBefore,
  messageOf,
  type Resolution,
  Source,
  type Workspace,
  type WorkspaceFile,
} from '@kblint/core';
import { openDocument } from '@kblint/knowledge';
import { discover } from '@kblint/project';
import type { FilePosition } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';

/** This is a link, and where it leads before the change. */
export interface OldLink {
  link: Link;
  file: WorkspaceFile;
  resolution: Resolution;
}

/** Returns a file's text with its lines, as a workspace has it. */
export const sourceOf = (workspace: Workspace, path: string): Source => new Source(workspace.readText(path) ?? '');

/** These are all links of a project as they are before a change. */
export class OldLinks {
  /** Each file's links are in order. */
  private constructor(readonly byFile: ReadonlyMap<string, readonly OldLink[]>) {}

  /** Reads all links. Ignored documents are left out, unless the draft itself moves or edits them. */
  static async of(draft: Draft): Promise<OldLinks> {
    const { project, root, moves } = draft;
    const { workspace } = project;
    const { files, failures } = await discover(project, [root], { navigation: true, hidden: true });
    const touched = [
      ...moves.map(({ from }) => from).filter((path) => workspace.kind(path) === 'file' && !project.tree.isLink(path)),
      ...draft.removed.keys(),
      ...Array.from(draft.files.values(), ({ opened }) => opened?.document.path ?? []).flat(),
    ];
    const documents = [...new Set([...files, ...touched.filter((path) => workspace.isDocument(path))])];
    const loaded = await workspace.settle(() => documents.flatMap((path) => workspace.file(path) ?? []));
    const linksIn = (file: WorkspaceFile) =>
      file.facts.links
        .filter((link) => !draft.isFreed(file.path, link))
        .sort(byPosition)
        .map((link) => ({ link, file, resolution: workspace.resolve(link, file) }));
    const byFile = await workspace.settle(() => new Map(loaded.map((file) => [file.path, linksIn(file)])));
    for (const path of documents) {
      if (!byFile.has(path)) await openDocument(project, path).catch((error) => failures.push(messageOf(error)));
    }
    for (const failure of failures) draft.notices.add(`${failure} Any links in it were not updated.`);
    return new OldLinks(byFile);
  }

  get all(): OldLink[] {
    return [...this.byFile.values()].flat();
  }

  linkAt({ path, offset }: FilePosition): OldLink | undefined {
    const inFile = this.byFile.get(path) ?? [];
    const oldLink = inFile[lastAtOrBefore(inFile, offset, ({ link }) => link.start)];
    return oldLink && offset < oldLink.link.end ? oldLink : undefined;
  }
}
