import { Document } from '../document/document.ts';
import { RangeSet } from '../document/ranges.ts';
import { type Edit, lastAtOrBefore, type Range, startOf } from '../document/source.ts';

/** The part of a document that some edits can affect, as a document of its own. */
export interface Excerpt {
  document: Document;
  /** The same edit, in the excerpt's offsets. */
  moved(edit: Edit): Edit;
}

/** The whole lines of the top blocks that a range touches, and of `margin` more on either side. */
export function blocksAround(document: Document, { start, end }: Range, margin: number): Range {
  const { children } = document.root;
  const lineStartOf = (index: number) => {
    const block = children[index];
    return index <= 0 ? 0 : block ? document.lineAt(block.start).start : document.text.length;
  };
  return {
    start: lineStartOf(lastAtOrBefore(children, start, startOf) - margin),
    end: lineStartOf(lastAtOrBefore(children, end, startOf) + margin + 1),
  };
}

/** Takes the top blocks that the edits touch, their neighbours, and the definitions that links in them may need. */
export async function excerptFor(document: Document, edits: readonly Edit[]): Promise<Excerpt> {
  const { language, file } = document;
  const edited = new RangeSet(edits.map((edit) => blocksAround(document, edit, 1))).ranges;
  const hasBrackets = edited.some((range) => document.slice(range).includes(']'));
  const definitions = hasBrackets ? document.nodes('definition').map((node) => blocksAround(document, node, 0)) : [];
  const { ranges } = new RangeSet([...edited, ...definitions]);

  let excerpt = '';
  const shifts = ranges.map((range, index) => {
    // A blank line stands for what is left out.
    if (range.start > (ranges[index - 1]?.end ?? 0)) excerpt += '\n';
    excerpt += document.slice(range);
    return excerpt.length - range.end;
  });
  return {
    document: await Document.parse(excerpt, language, file),
    moved({ start, end, text }) {
      const shift = shifts[lastAtOrBefore(ranges, start, startOf)] ?? 0;
      return { start: start + shift, end: end + shift, text };
    },
  };
}
