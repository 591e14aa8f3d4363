import {
  type Anchor,
  closest,
  type Document,
  flattenOutline,
  lastAtOrBefore,
  type Node,
  type Place,
  type Range,
  type Section,
  textOf,
} from '@kblint/core';

/** A view: the fragment that names each section. One whose anchor is missing or taken goes by its line, as `L12`. */
export function sectionFragments(document: Document): Map<Section, string> {
  const fragments = new Map<Section, string>();
  const taken = new Set<string>();
  for (const section of flattenOutline(document.outline)) {
    const { anchor, start } = section;
    const fragment = anchor && !taken.has(anchor) ? anchor : `L${document.source.lineAt(start)}`;
    taken.add(fragment);
    fragments.set(section, fragment);
  }
  return fragments;
}

/** The sections that hold an offset, from the outermost in. */
export function sectionsAt<Part extends Range & { children: readonly Part[] }>(
  { outline }: { outline: readonly Part[] },
  offset: number,
): Part[] {
  const trail: Part[] = [];
  for (let level = outline; ; ) {
    const section = level[lastAtOrBefore(level, offset, ({ start }) => start)];
    if (!section || offset >= section.end) return trail;
    trail.push(section);
    level = section.children;
  }
}

/** A range widened to whole lines, with the last one's line end. */
export const wholeLines = (document: Document, { start, end }: Range): Range => ({
  start: document.lineAt(start).start,
  end: Math.min(document.lineAt(Math.max(start, end - 1)).end + 1, document.text.length),
});

/** Where something stands, as reports give it. */
export type Position = Omit<Place, keyof Range>;

/** A line end that closes the range is left out, so that `endLine` is the last line of it. */
export function positionOf({ text, source }: Document, { start, end }: Range): Position {
  const last = end > start && text[end - 1] === '\n' ? end - 1 : end;
  const { line, column, endLine, endColumn } = source.place({ start, end: last });
  return { line, column, endLine, endColumn };
}

function neighbour(block: Node, step: 1 | -1): Node | undefined {
  const siblings = block.parent?.children ?? [];
  return siblings[siblings.indexOf(block) + step];
}

/** What an anchor stands for: the section that it opens, or else the block that it marks. */
export function extentOf(document: Document, anchor: Anchor): { range: Range; section?: Section } {
  const { block } = document.lineAt(anchor.start);
  const standsAlone = block !== undefined && block.type !== 'heading' && textOf(block).trim() === '';
  const opened = sectionsAt(document, anchor.start).at(-1);
  if (opened && anchor.start < (opened.heading?.end ?? opened.start + 1)) return { range: opened, section: opened };
  if (!block) return { range: wholeLines(document, anchor) };
  // An anchor on a line of its own marks the block below; a block id, the one above.
  const marked = (standsAlone && neighbour(block, anchor.kind === 'block' ? -1 : 1)) || block;
  const section = sectionsAt(document, marked.start).at(-1);
  if (section?.heading === marked) return { range: section, section };
  const item = closest(marked, 'listItem');
  const { start, end } = item?.line === marked.line ? item : marked;
  return { range: wholeLines(document, { start: Math.min(start, block.start), end: Math.max(end, block.end) }) };
}
