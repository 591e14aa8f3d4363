import { appendTo, type FileContext, type Link, type Workspace, type WorkspaceFile } from '@kblint/core';
import { isMarkdown } from '@kblint/markdown';
import { type DescribedSite, describedSiteOf, perSite, siteView } from '../described-site.ts';
import { follow, standsAlone } from './reader.ts';

/** Whether an include brings in Markdown, as opposed to the text of a code block. */
export const lendsText = (link: Link): boolean => link.kind === 'include' && link.data !== 'code';

interface Includer {
  file: WorkspaceFile;
  partial: boolean;
  /** The included file is compiled by itself, so its paths start from where it lies. */
  imports: boolean;
}

const HINTS: Readonly<Record<string, string>> = {
  snippets: '-8<-',
  'include-helpers': '#include[^{}\\n]{1,300}\\.md',
  'comment-includes': '@include:',
  docfx: '\\[!INCLUDE',
  docsify: ':include',
  'include-elements': '<include',
};

/** Matches the text of any file that includes a document, so that the others need no parse. */
const hintOf = perSite(({ sections }: DescribedSite) => {
  const hints = sections.flatMap(({ pageSyntax: { dialect, extensions = [], linkTags = {} } }) => [
    ...extensions.flatMap((name) => HINTS[name] ?? []),
    ...Object.entries(linkTags).flatMap(([name, { kind }]) =>
      kind === 'include' ? `\\b${name.replace(/\W/g, '.')}\\b.*\\.(?:md|markdown)` : [],
    ),
    ...(dialect === 'myst' ? ['\\{include\\}'] : []),
    '^import\\b.*\\.mdx?[\'"]',
  ]);
  return new RegExp([...new Set(hints)].join('|'), 'im');
});

/** A view for each file, so that an edit of one does not have all read again. */
const mayInclude = siteView(
  (workspace, site: DescribedSite, path) => isMarkdown(path) && hintOf(site).test(workspace.readText(path) ?? ''),
);

const includersByTarget = siteView((workspace, site: DescribedSite) => {
  const includers = new Map<string, Includer[]>();
  const folders = [
    site.root,
    ...site.sections.map(({ path }) => path).filter((path) => !path.startsWith(`${site.root}/`)),
  ];
  for (const path of new Set(folders.flatMap((folder) => workspace.documentsUnder(folder)))) {
    const file = mayInclude(workspace, site, path) ? workspace.file(path) : undefined;
    if (file?.site !== site) continue;
    for (const link of file.facts.links.filter(lendsText)) {
      const resolution = follow(link, file, workspace);
      if (resolution.status === 'found')
        appendTo(includers, resolution.path, {
          file,
          partial: link.partial === true,
          imports: link.syntax === 'import',
        });
    }
  }
  return includers;
});

const pagesView = siteView((workspace, site: DescribedSite, path) => {
  const byTarget = includersByTarget(workspace, site);
  const partial = new Map([[path, false]]);
  const pages: Includer[] = [];
  for (const [target, isPartial] of partial) {
    for (const includer of byTarget.get(target) ?? []) {
      const { file } = includer;
      if (partial.has(file.path)) continue;
      partial.set(file.path, isPartial || includer.partial);
      if (standsAlone(file, workspace)) pages.push({ ...includer, partial: isPartial || includer.partial });
    }
  }
  return pages;
});

/** The pages that a file's text, or some of it, becomes part of. */
export function includingPages(file: FileContext, workspace: Workspace): readonly Includer[] {
  const site = describedSiteOf(file);
  return site && !site.description.resolver ? pagesView(workspace, site, file.path) : [];
}
