import { byPosition, type Link, lastAtOrBefore, messageOf, type Resolution, type WorkspaceFile } from '@kblint/core';
import { openDocument } from '@kblint/knowledge';
import { discover } from '@kblint/project';
import type { Spot } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';

/** A link, and where it leads before the change. */
export interface Lead {
  link: Link;
  file: WorkspaceFile;
  resolution: Resolution;
}

/** All links of a project as they are before a change. */
export class Survey {
  private constructor(
    /** By the path of their file, in order. */
    readonly leads: ReadonlyMap<string, readonly Lead[]>,
    readonly notices: readonly string[],
  ) {}

  /** Ignored documents are left out, unless the draft itself moves or edits them. */
  static async take(draft: Draft): Promise<Survey> {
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
    const leadsIn = (file: WorkspaceFile) =>
      file.facts.links.toSorted(byPosition).map((link) => ({ link, file, resolution: workspace.resolve(link, file) }));
    const leads = await workspace.settle(() => new Map(loaded.map((file) => [file.path, leadsIn(file)])));
    for (const path of documents) {
      if (!leads.has(path)) await openDocument(project, path).catch((error) => failures.push(messageOf(error)));
    }
    return new Survey(
      leads,
      failures.map((failure) => `${failure} Any links in it were not updated.`),
    );
  }

  leadAt({ path, offset }: Spot): Lead | undefined {
    const leads = this.leads.get(path) ?? [];
    const lead = leads[lastAtOrBefore(leads, offset, ({ link }) => link.start)];
    return lead && offset < lead.link.end ? lead : undefined;
  }
}
