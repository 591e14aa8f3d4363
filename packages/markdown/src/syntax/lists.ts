import { type Document, type Edit, type Line, type Node, type NodeOf, type Range, replacing } from '@kblint/core';
import { publishingDialect } from '../dialects/index.ts';
import { columnOf, skipRun, skipSpace } from './scan.ts';

export type ListItem = NodeOf<'listItem'>;

export const itemsOf = (list: NodeOf<'list'>): ListItem[] => list.children as ListItem[];

/** Whether a list's items render without paragraphs. A blank line between two of its blocks would change that. */
export const isTight = (list: NodeOf<'list'>): boolean => !list.spread && !itemsOf(list).some((item) => item.spread);

/** The white space between an item's marker and its content. `undefined` if the content starts on a later line. */
export function markerGap({ text }: Document, item: ListItem): Range | undefined {
  const start = item.start + item.marker.length;
  const end = skipSpace(text, start);
  if (end === text.length || text[end] === '\n') return undefined;
  // Five or more spaces are one space and indented code.
  return { start, end: end - start > 4 ? start + 1 : end };
}

/** How far an item's content is indented from its marker's first character. */
export function contentOffset(document: Document, item: ListItem): number {
  const gap = markerGap(document, item);
  return gap ? gap.end - item.start : item.marker.length + 1;
}

/** Counts the quotes or lists that a node lies in. */
export function depthIn(type: 'blockquote' | 'list', node: Node): number {
  let depth = 0;
  for (let ancestor = node.parent; ancestor; ancestor = ancestor.parent) if (ancestor.type === type) depth++;
  return depth;
}

export const quoteDepth = (node: Node): number => depthIn('blockquote', node);

/** The offset after a line's first `depth` quote markers and the space that belongs to the last. -1 on a lazy line. */
export function afterQuoteMarkers({ text, start }: Line, depth: number): number {
  let at = 0;
  for (let count = 0; count < depth; count++) {
    const marker = text.indexOf('>', at);
    // Only indentation and the markers of list items may stand before a quote marker.
    if (marker < 0 || !/^(?:[ \t]|[-+*][ \t]|\d+[.)][ \t]|\[\^[^\]]+\]:)*$/.test(text.slice(at, marker))) return -1;
    at = marker + 1;
  }
  return start + at + (depth > 0 && text[at] === ' ' ? 1 : 0);
}

/** How one item is to be written. What is left out stays, or moves with the parent. */
export interface ItemLayout {
  /** The column of the marker, counted as `columnOf` does. */
  column?: number;
  /** Or how far it moves, on top of its parent's move. */
  shift?: number;
  marker?: string;
  /** Spaces between the marker and the content. */
  gap?: number;
}

/** `minimum` is the least column at which the item is still inside its parent, once that has moved. */
export type LayoutPlan = (item: ListItem, minimum: number) => ItemLayout | undefined;

/**
 * Edits that move or re-mark items, and carry along all that hangs under them. Nested lists are planned too, unless
 * they are in a quote of their own.
 */
export function relayoutItems(document: Document, items: readonly ListItem[], plan: LayoutPlan): Edit[] {
  const edits: Edit[] = [];
  const depth = items[0] ? quoteDepth(items[0]) : 0;
  const { listIndent = 0 } = publishingDialect(document.file);

  const shiftLine = (number: number, shift: number) => {
    const line = document.line(number) as Line;
    const start = afterQuoteMarkers(line, depth);
    if (start < 0 || start >= line.end) return;
    const spaces = skipRun(document.text, start, ' ') - start;
    if (shift < 0) edits.push({ start, end: start + Math.min(spaces, -shift), text: '' });
    else if (start + spaces < line.end || line.block) {
      // A quote marker with no space after it would take the first one added.
      edits.push({ start, end: start, text: ' '.repeat(shift + (document.text[start - 1] === '>' ? 1 : 0)) });
    }
  };
  const shiftLines = (from: number, to: number, shift: number) => {
    for (let number = from; shift !== 0 && number <= to; number++) shiftLine(number, shift);
  };

  /** Returns the new column of the item's content. */
  const place = (item: ListItem, inherited: number, minimum: number): number => {
    const { column, shift: ownShift = 0, marker = item.marker, gap } = plan(item, minimum) ?? {};
    const oldColumn = columnOf(document, item.start);
    const opensLine = skipSpace(document.text, afterQuoteMarkers(document.lineAt(item.start), depth)) === item.start;
    const shift = !opensLine ? inherited : column === undefined ? inherited + ownShift : column - oldColumn;
    if (opensLine) shiftLines(item.line, item.line, shift);
    const oldGap = markerGap(document, item);
    const newGap = oldGap && gap !== undefined && gap !== oldGap.end - oldGap.start ? gap : undefined;
    if (marker !== item.marker) edits.push({ start: item.start, end: item.start + item.marker.length, text: marker });
    if (oldGap && newGap !== undefined) edits.push(replacing(oldGap, ' '.repeat(newGap)));

    const gapGrowth = oldGap && newGap !== undefined ? newGap - (oldGap.end - oldGap.start) : 0;
    const growth = marker.length - item.marker.length + gapGrowth;
    const oldOffset = contentOffset(document, item);
    const contentColumn = oldColumn + shift + oldOffset + growth;
    // What hangs under an item comes no nearer to its marker than the host allows.
    const contentShift = shift + Math.max(growth, Math.min(0, listIndent - oldOffset));
    let next = item.line + 1;
    let nestedColumn = Infinity;
    for (const child of item.children) {
      const column = nestedColumn === Infinity ? 0 : columnOf(document, child.start) + contentShift;
      if (column >= nestedColumn && child.type !== 'list') {
        // It was indented more than it needed to be, and the list above would now take it in.
        shiftLines(child.line, child.endLine, contentShift + contentColumn - column);
        next = child.endLine + 1;
      }
      nestedColumn = Infinity;
      for (const nested of child.type === 'list' ? itemsOf(child) : []) {
        shiftLines(next, nested.line - 1, contentShift);
        nestedColumn = place(nested, contentShift, contentColumn);
        next = nested.endLine + 1;
      }
    }
    shiftLines(next, item.endLine, contentShift);
    return contentColumn;
  };

  for (const item of items) {
    const parent = item.parent?.parent;
    place(
      item,
      0,
      parent?.type === 'listItem' ? columnOf(document, parent.start) + contentOffset(document, parent) : 0,
    );
  }
  return edits;
}
