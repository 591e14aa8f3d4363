import { type Document, flattenOutline, LIMITS, type PageHeading, type Section } from '@kblint/core';
import type { OpenDocument, Project } from '@kblint/project';
import { asWorkspaceFile } from '@kblint/project';
import { openEach } from '../documents.ts';
import { linkedDocument, resolveReferences } from '../links.ts';

/** What a `PageHeading` knows a section by. */
export const headingStart = (section: Section): number => section.heading?.start ?? section.start;

const INCLUDING_TYPES = ['include', 'raw', 'mdxjsEsm'] as const;

/** The links are costly, and only these nodes can hold an include. */
export const hasIncludes = (document: Document): boolean =>
  INCLUDING_TYPES.some((type) => document.nodes(type).length > 0) &&
  document.links.some(({ kind }) => kind === 'include');

/** Where a language has no say, an include stands for the whole of a file, at the levels written there. */
async function expanded(project: Project, opened: OpenDocument, seen: Set<string>, level = 0): Promise<PageHeading[]> {
  const { path, outline } = opened.document;
  seen.add(path);
  const pieces = flattenOutline(outline).map((section) => {
    const start = headingStart(section);
    return { start, headings: [{ path, start, depth: section.depth }] };
  });
  const references = level < LIMITS.includeDepth ? await resolveReferences(project, [linkedDocument(opened)]) : [];
  for (const { kind, link, path: target } of references) {
    if (kind !== 'include' || link.partial || seen.has(target)) continue;
    for await (const included of openEach(project, [target], [])) {
      pieces.push({ start: link.start, headings: await expanded(project, included, seen, level + 1) });
    }
  }
  return pieces.sort((a, b) => a.start - b.start).flatMap(({ headings }) => headings);
}

/** The headings of a document and of all that it includes, in reading order. */
export async function pageHeadings(project: Project, opened: OpenDocument): Promise<readonly PageHeading[]> {
  const { workspace } = project;
  const own = opened.document.language.links?.pageHeadings;
  if (!own) return expanded(project, opened, new Set());
  const file = asWorkspaceFile(opened);
  return workspace.settle(() => own(file, workspace));
}
