import type { Document, Section } from '@kblint/core';
import { sectionsAt } from '@kblint/knowledge';
import type { Draft } from '../plan/draft.ts';
import { Passage, type Spot } from './passage.ts';
import { structureOf, titleSource } from './writing.ts';

/** A title that stands outside the levels, as a discrete one does, has nothing below it. */
export const levelOf = (section: Section | undefined): number =>
  section && !section.heading?.discrete ? section.depth : 0;

/** Whether a block that follows a subsection of `parent` still belongs to `parent`, and not to that subsection. */
export const resumes = (document: Document, parent: Section | undefined): boolean =>
  structureOf(document).resumesSections === true && levelOf(parent) > 0;

export function parentOf(document: Document, section: Section): Section | undefined {
  const trail = sectionsAt(document, section.start);
  return trail[trail.indexOf(section) - 1];
}

/** The character by which a section is followed through a change. */
export const spotOf = ({ path }: Document, section: Section): Spot => ({
  path,
  offset: section.heading?.start ?? section.start,
});

/** A heading that holds a block reference at its level, where the reference alone would fall into the section above. */
export async function placeholderHeading(
  draft: Draft,
  document: Document,
  title: string,
  depth: number,
): Promise<Passage> {
  const heading = structureOf(document).heading(await titleSource(draft, document.path, title), depth);
  return Passage.fresh(heading ?? '');
}
