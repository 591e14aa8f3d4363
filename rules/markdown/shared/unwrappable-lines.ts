import { type Document, type Line, lastAtOrBefore, type Node, nodesOf, RangeSet, startOf } from '@kblint/core';

const footnotes = (document: Document) => new RangeSet(document.nodes('footnoteDefinition'));

const links = (document: Document) =>
  new RangeSet(nodesOf(document, 'link', 'linkReference', 'image', 'imageReference', 'wikiLink'));

export const isDefinitionLine = (document: Document, line: Line): boolean =>
  line.block?.type === 'definition' || document.view(footnotes).overlaps(line);

/** Whether a paragraph has plain text of its own on a line, outside links and emphasis. */
function hasPlainText({ text }: Document, { children, parent }: Node, line: Line): boolean {
  if (parent?.type === 'listItem' && parent.checked !== undefined && parent.start >= line.start) return true;
  const first = Math.max(0, lastAtOrBefore(children, line.start, startOf));
  for (let index = first; index < children.length; index++) {
    const child = children[index] as Node;
    if (child.start >= line.end) break;
    if (child.type !== 'text' || child.end <= line.start) continue;
    if (child.start >= line.start && child.end <= line.end) return true;
    if (/[^\s>]/.test(text.slice(Math.max(child.start, line.start), Math.min(child.end, line.end)))) return true;
  }
  return false;
}

/** A line that holds a link, and no prose that could be moved to another line. */
export function isLinkOnlyLine(document: Document, line: Line): boolean {
  const { block } = line;
  if (block?.type === 'code' || (block?.type === 'paragraph' && hasPlainText(document, block, line))) return false;
  return document.view(links).overlaps(line);
}
