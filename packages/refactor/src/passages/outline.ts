import type { Document, Section } from '@kblint/core';
import { sectionsAt } from '@kblint/knowledge';
import type { Draft } from '../plan/draft.ts';
import { type FilePosition, Passage } from './passage.ts';
import { structureOf, titleSource } from './writing.ts';

/** Returns a section's depth, or 0 for a title that stands outside the levels, as a discrete one does. */
export const levelOf = (section: Section | undefined): number =>
  section && !section.heading?.discrete ? section.depth : 0;

/** Tells whether a block that follows a subsection of `parent` belongs to `parent` again. */
export const resumes = (document: Document, parent: Section | undefined): boolean =>
  structureOf(document).resumesSections === true && levelOf(parent) > 0;

/** Returns the section that holds another. */
export function parentOf(document: Document, section: Section): Section | undefined {
  const trail = sectionsAt(document, section.start);
  return trail[trail.indexOf(section) - 1];
}

/** Returns the character by which a section is followed through a change. */
export const headingPosition = ({ path }: Document, section: Section): FilePosition => ({
  path,
  offset: section.heading?.start ?? section.start,
});

/** Writes a heading for a block reference that would otherwise fall into the section above. */
export async function placeholderHeading(
  draft: Draft,
  document: Document,
  title: string,
  depth: number,
): Promise<Passage> {
  const heading = structureOf(document).heading(await titleSource(draft, document.path, title), depth);
  return Passage.fresh(heading ?? '');
}
