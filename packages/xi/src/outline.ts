import { type Document, type NodeOf, type Section, textOf } from '@kblint/core';
import { linesOf, type XiLine } from './lines.ts';

interface Division {
  sections: Section[];
  /** A heading's line, and the lines below it that belong to none of its subheadings. */
  ownLines: Map<NodeOf<'heading'>, XiLine[]>;
}

/** A view. A section ends at the next heading that is no deeper, or at a marked line that is less deep. */
export function divide(document: Document): Division {
  const anchors = new Map(document.facts.anchors.toReversed().map((anchor) => [anchor.start, anchor]));
  const headings = document.nodes('heading').values();
  const division: Division = { sections: [], ownLines: new Map() };
  const open: { section: Section; column: number; lines: XiLine[] }[] = [];
  const closeFrom = (column: number, end: number) => {
    for (let last = open.at(-1); last && last.column >= column; last = open.at(-1)) {
      last.section.end = end;
      open.pop();
    }
  };

  for (const line of linesOf(document)) {
    const { start, column, kind } = line;
    if (kind === 'heading' || kind === 'meta') {
      closeFrom(column, start);
      const heading = headings.next().value as NodeOf<'heading'>;
      const anchor = kind === 'heading' ? anchors.get(heading.start) : undefined;
      const section: Section = {
        start,
        end: document.text.length,
        title: anchor?.title ?? textOf(heading).trim(),
        depth: heading.depth,
        anchor: anchor?.id,
        heading,
        children: [],
      };
      (open.at(-1)?.section.children ?? division.sections).push(section);
      const lines: XiLine[] = [];
      open.push({ section, column, lines });
      division.ownLines.set(heading, lines);
    } else if (line.mark) closeFrom(column + 1, start);
    if (kind !== 'blank') open.at(-1)?.lines.push(line);
  }
  return division;
}
