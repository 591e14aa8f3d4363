import { type Document, lastAtOrBefore, type Range, RangeSet } from '@kblint/core';
import { type IatfSection, ID, type Layout, layoutOf } from './layout.ts';

export const REFERENCE = new RegExp(`\\{@(${ID})\\}`, 'g');

/** An `{@id}`. */
export interface Reference extends Range {
  id: string;
  /** The innermost section that holds it. */
  section?: IatfSection;
}

/** The innermost open section after each tag. */
function scopesOf({ marks }: Layout): { tag: Range; section?: IatfSection }[] {
  const open: IatfSection[] = [];
  return marks.flatMap(({ kind, line, section }) => {
    if (kind === 'annotation') return [];
    if (section && kind === 'open') open.push(section);
    else if (section) open.pop();
    return { tag: line, section: open.at(-1) };
  });
}

function findReferences(document: Document): Reference[] {
  const layout = layoutOf(document);
  const bodyStart = layout.lines[layout.bodyStart]?.start ?? Infinity;
  const fences = new RangeSet(document.nodes('code').filter(({ fenced }) => fenced));
  const scopes = scopesOf(layout);
  const references: Reference[] = [];
  for (const { 0: written, 1: id = '', index: start } of document.text.matchAll(REFERENCE)) {
    const scope = scopes[lastAtOrBefore(scopes, start, ({ tag }) => tag.start)];
    if (start < bodyStart || fences.at(start) || (scope && start < scope.tag.end)) continue;
    references.push({ id, start, end: start + written.length, section: scope?.section });
  }
  return references;
}

/** References count in summaries, inline code and indented code, but not in fences or on the lines of tags. */
export const referencesOf = (document: Document): readonly Reference[] => document.view(findReferences);
