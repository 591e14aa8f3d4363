import type { Document } from './document.ts';
import type { NodeOf } from './nodes.ts';
import type { Range } from './source.ts';
import { closest, textOf } from './tree.ts';

/** A heading and all under it, subsections included. The range is whole lines. */
export interface Section extends Range {
  title: string;
  depth: number;
  /** The id that a link to the section uses. */
  anchor?: string;
  summary?: string;
  heading?: NodeOf<'heading'>;
  children: Section[];
}

/** Headings in quotes, lists and the like are link targets, but do not divide the document. */
export const opensSection = (heading: NodeOf<'heading'>): boolean =>
  !heading.discrete && !closest(heading, 'blockquote', 'listItem', 'footnoteDefinition');

/** Sections as most languages have them: each runs to the next heading of its level or above. */
export function sectionsFromHeadings(document: Document): Section[] {
  const anchors = new Map<number, string>();
  for (const anchor of document.anchorFacts.anchors) {
    if (anchor.kind === 'heading' && !anchors.has(anchor.start)) anchors.set(anchor.start, anchor.id);
  }
  const top: Section[] = [];
  const open: Section[] = [];
  for (const heading of document.nodes('heading').filter(opensSection)) {
    const start = document.source.lineStarts[heading.line - 1] as number;
    while ((open.at(-1)?.depth ?? -Infinity) >= heading.depth) (open.pop() as Section).end = start;
    const section: Section = {
      start,
      end: document.text.length,
      title: textOf(heading).replace(/\s+/g, ' ').trim(),
      depth: heading.depth,
      anchor: anchors.get(heading.start),
      heading,
      children: [],
    };
    (open.at(-1)?.children ?? top).push(section);
    open.push(section);
  }
  return top;
}

export const outlineOf = (document: Document): Section[] =>
  document.language.outline?.(document) ?? sectionsFromHeadings(document);

/** All sections of an outline, in document order. */
export const flattenOutline = (sections: readonly Section[]): Section[] =>
  sections.flatMap((section) => [section, ...flattenOutline(section.children)]);
