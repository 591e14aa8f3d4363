import type { Document, Link, Range, ReferenceRequest } from '@kblint/core';
import { shareFacts, wholeLines } from '@kblint/knowledge';
import type { OpenDocument, Project } from '@kblint/project';
import { isTopLevel } from './blocks.ts';
import { Passage } from './passage.ts';
import { inexpressible, structureOf } from './writing.ts';

/** This is a block that is nothing but a link to a whole document, or an include of one. */
export interface BlockReference {
  link: Link;
  lines: Range;
  target: string;
}

/** Tells whether a link to a whole file is all that its block holds. */
export function standsAlone(document: Document, link: Link): boolean {
  const { block, text } = document.lineAt(link.start);
  if (!block || link.path === '' || link.fragment || link.partial || link.kind === 'image') return false;
  if (block.type !== 'paragraph')
    return link.kind === 'include' && block.type !== 'code' && text.trim() === document.slice(link);
  const [first, second] = block.children;
  if (!first || second) return false;
  // A template tag that writes the destination is the link's range.
  const isInTag =
    first.type === 'link' && document.language.write?.structure?.tagEnd?.(link, document.text) === first.end - 1;
  return isInTag || (first.start === link.start && first.end === link.end);
}

/** Returns the references that a section could take the place of, which those in lists and quotes are not. */
export function referencesIn(project: Project, opened: OpenDocument): Promise<BlockReference[]> {
  const { document } = opened;
  const { workspace } = project;
  const file = shareFacts(project, opened);
  const links = file.facts.links.filter((link) => {
    const { block } = document.lineAt(link.start);
    return block && isTopLevel(block) && standsAlone(document, link);
  });
  return workspace.settle(() =>
    links.flatMap((link) => {
      const resolution = workspace.resolve(link, file);
      const target = resolution.status === 'found' ? resolution.path : document.path;
      return target !== document.path && workspace.isDocument(target)
        ? { link, lines: wholeLines(document, link), target }
        : [];
    }),
  );
}

/** Writes a block reference, which the plan is then bound to lead to its target. */
export async function writeReference(project: Project, request: Omit<ReferenceRequest, 'workspace'>) {
  const { workspace } = project;
  const { document, target } = request;
  const written = await workspace.settle(() => structureOf(document).reference?.({ ...request, workspace }));
  if (written) return { passage: Passage.fresh(written.text, target), titleDepth: written.titleDepth };
  const what = `A reference from ${project.relative(document.path)} to ${project.relative(target)}`;
  throw inexpressible(what, document.language, 'Choose another section or name');
}
