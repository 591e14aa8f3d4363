import { createNode, type Node, type NodeOf } from '@kblint/core';
import { type ListContext, readBlock, readRestOfParagraph } from './blocks.ts';
import {
  delimiterOf,
  directiveOf,
  isAttributeLine,
  isIndented,
  isLineComment,
  type ListMarker,
  listMarkerOf,
} from './grammar.ts';
import { asideNode, paragraphNode, rawNode } from './inline.ts';
import { type LineReader, restOf, type SourceLine, spanOf, splitLines } from './lines.ts';
import { noMetadata, readMetadata } from './metadata.ts';
import type { Scan } from './scan.ts';

/** What comes next in a list, once blank lines, directives and comments that touch the item are passed over. */
interface Upcoming {
  line: SourceLine;
  marker: ListMarker | undefined;
  afterBlank: boolean;
  ahead: number;
}

const isDescriptionList = (families: readonly string[]) => /^[:;]/.test(families.at(-1) ?? '');

function lookAhead(reader: LineReader): Upcoming | undefined {
  let afterBlank = false;
  for (let ahead = 0, line = reader.peek(); line; line = reader.peek(++ahead)) {
    if (line.text === '') afterBlank = true;
    else if (!directiveOf(line.text) && (afterBlank || !isLineComment(line.text))) {
      return { line, marker: listMarkerOf(line.text), afterBlank, ahead };
    }
  }
  return undefined;
}

function advanceTo(scan: Scan, reader: LineReader, { ahead }: Upcoming, nodes: Node[]): void {
  for (let count = 0; count < ahead; count++) {
    const line = reader.next();
    if (line.text !== '') nodes.push(asideNode(scan, line));
  }
}

/** Whether what comes next is part of the item. */
function belongsToItem(reader: LineReader, next: Upcoming, families: readonly string[], wantsText: boolean): boolean {
  const { line, marker, afterBlank } = next;
  // A plus after a blank line goes back to the outermost list.
  if (line.text === '+') return !afterBlank || families.length === 1;
  if (delimiterOf(line.text)) return false;
  if (isAttributeLine(line.text)) {
    const following = reader.peek(next.ahead + 1)?.text ?? '';
    const inner = listMarkerOf(following);
    const opensList = inner !== undefined && !families.includes(inner.family);
    return isDescriptionList(families) ? opensList : !afterBlank && !delimiterOf(following);
  }
  if (marker) return !families.includes(marker.family) && !(afterBlank && marker.kind === 'callout');
  return !afterBlank || wantsText || isIndented(line.text);
}

/** Reads the blocks that are joined to an item. */
function readAttached(scan: Scan, reader: LineReader, nodes: Node[], adjacent: ListContext, lacksText: boolean): void {
  const { families } = adjacent;
  const isSibling = (text: string) => families.includes(listMarkerOf(text)?.family ?? '');
  let wantsText = lacksText;
  for (
    let next = lookAhead(reader);
    next && belongsToItem(reader, next, families, wantsText);
    next = lookAhead(reader)
  ) {
    advanceTo(scan, reader, next, nodes);
    const isContinued = next.line.text === '+';
    if (isContinued) {
      nodes.push(rawNode(scan, reader.next(), 'continuation'));
      // One blank line after the plus does no harm.
      if (reader.peek()?.text === '' && reader.peek(1)?.text) reader.next();
    }
    const isText = wantsText && !isContinued && isIndented(next.line.text) && !next.marker;
    const metadata = isText ? { ...noMetadata(), style: 'normal' } : readMetadata(scan, reader, nodes);
    const text = reader.peek()?.text;
    if (metadata && text && text !== '+' && !isSibling(text)) {
      // Set off like this, a literal paragraph runs on over all that looks like an item.
      const runsOn = isIndented(text) && !isText && !isDescriptionList(families);
      const detached = { families, interrupts: runsOn ? () => false : isSibling };
      nodes.push(
        readBlock(scan, reader, metadata, isContinued || (next.afterBlank && !wantsText) ? detached : adjacent),
      );
    }
    wantsText = false;
  }
}

function readItem(scan: Scan, reader: LineReader, marker: ListMarker, families: readonly string[]): NodeOf<'listItem'> {
  const line = reader.next();
  const nodes: Node[] = [];
  const { start } = restOf(line, 0);
  if (marker.kind === 'description') {
    nodes.push(paragraphNode(scan, splitLines(scan.text, start, line.start + marker.column)));
  }
  let first = restOf(line, marker.column + marker.text.length);
  const box = marker.kind === 'unordered' ? /^\[([ x*])\] /.exec(first.text) : null;
  if (box) first = restOf(first, box[0].length);
  const adjacent = { families, interrupts: (text: string) => !directiveOf(text) && listMarkerOf(text) !== undefined };
  if (first.text) nodes.push(paragraphNode(scan, [first].concat(readRestOfParagraph(reader, adjacent))));
  readAttached(scan, reader, nodes, adjacent, first.text === '');
  const fields = { marker: marker.text, checked: box ? box[1] !== ' ' : undefined, spread: false };
  return createNode('listItem', start, Math.max(line.end, nodes.at(-1)?.end ?? 0), fields, nodes);
}

/** `outer` holds the marker families of the lists around this one. An item of one of those ends it. */
export function readList(scan: Scan, reader: LineReader, first: ListMarker, outer: readonly string[]): Node {
  const families = [...outer, first.family];
  let item = readItem(scan, reader, first, families);
  const items = [item];
  for (let next = lookAhead(reader); next?.marker?.family === first.family; next = lookAhead(reader)) {
    advanceTo(scan, reader, next, item.children);
    item.end = Math.max(item.end, item.children.at(-1)?.end ?? 0);
    item = readItem(scan, reader, next.marker, families);
    items.push(item);
  }
  const { start, end } = spanOf(items);
  const ordered = first.kind === 'ordered' || first.kind === 'callout';
  const firstNumber = ordered ? Number(/^\d+/.exec(first.text)?.[0] ?? 1) : undefined;
  return createNode('list', start, end, { ordered, firstNumber, spread: false }, items);
}
