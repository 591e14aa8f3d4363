import type { Document } from './document.ts';
import type { NodeOf } from './nodes.ts';
import { opensSection } from './outline.ts';

/** A place that sets the heading level of what follows. */
export interface LevelStep {
  start: number;
  /** Absent for text from elsewhere, such as an include, which may supply any level. */
  depth?: number;
  /** Absent where the level is not the document's to change. */
  heading?: NodeOf<'heading'>;
}

const byStart = (a: LevelStep, b: LevelStep) => a.start - b.start;

/** A document's headings in order. `inContext` adds those in other syntax, and what may hide or need one. */
export function levelSteps(document: Document, sectionsOnly: boolean, inContext: boolean): LevelStep[] {
  const context = inContext ? document.language.headingContext?.(document) : undefined;
  const steps: LevelStep[] = document.nodes('include').map(({ start }) => ({ start }));
  for (const heading of document.nodes('heading')) {
    const { start, depth } = heading;
    if (heading.rebased) steps.push({ start });
    if (!heading.discrete && (!sectionsOnly || opensSection(heading))) steps.push({ start, depth, heading });
  }
  if (!context) return document.nodes('include').length > 0 ? steps.sort(byStart) : steps;
  return steps
    .concat(context.levels)
    .map((step) => (context.components.overlaps({ start: step.start, end: step.start }) ? { start: step.start } : step))
    .sort(byStart);
}
