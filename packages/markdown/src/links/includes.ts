import type { FileContext, Link, Workspace, WorkspaceFile } from '@kblint/core';
import { flavorOf, readerOf } from '../flavors/index.ts';
import { siteView } from '../flavors/site.ts';
import { isMarkdown } from './files.ts';

/** Whether an include brings in Markdown, as opposed to the text of a code block. */
export const lendsText = (link: Link): boolean => link.kind === 'include' && link.data !== 'code';

interface Includer {
  file: WorkspaceFile;
  partial: boolean;
}

/** A view for each file, so that an edit of one does not have all read again. */
const mayInclude = siteView(
  (workspace, site, path) => isMarkdown(path) && flavorOf({ site }).includes?.hint.test(workspace.readText(path) ?? ''),
);

const includersByTarget = siteView((workspace, site) => {
  const includers = new Map<string, Includer[]>();
  const flavor = flavorOf({ site });
  for (const path of workspace.documentsUnder(site.root)) {
    const file = mayInclude(workspace, site, path) ? workspace.file(path) : undefined;
    if (file?.site !== site) continue;
    for (const link of file.facts.links.filter(lendsText)) {
      const resolution = flavor.resolve(link, file, workspace);
      if (resolution.status !== 'found') continue;
      const list = includers.get(resolution.path) ?? [];
      includers.set(resolution.path, list);
      list.push({ file, partial: link.partial === true });
    }
  }
  return includers;
});

/** Whether a file is read where it lies, and not only as a part of other pages. */
export function standsAlone(file: FileContext, workspace: Workspace): boolean {
  const flavor = flavorOf(file);
  return !flavor.includes || (readerOf(file) === flavor && (flavor.includes.standsAlone?.(file, workspace) ?? true));
}

const pagesView = siteView((workspace, site, path) => {
  const byTarget = includersByTarget(workspace, site);
  const partial = new Map([[path, false]]);
  const pages: Includer[] = [];
  for (const [target, isPartial] of partial) {
    for (const includer of byTarget.get(target) ?? []) {
      const { file } = includer;
      if (partial.has(file.path)) continue;
      partial.set(file.path, isPartial || includer.partial);
      if (standsAlone(file, workspace)) pages.push({ file, partial: isPartial || includer.partial });
    }
  }
  return pages;
});

/** The pages that a file's text, or some of it, becomes part of. */
export const includingPages = (file: FileContext, workspace: Workspace): readonly Includer[] =>
  flavorOf(file).includes ? pagesView(workspace, file.site, file.path) : [];
