import { byPosition, closest, type Document, lastAtOrBefore, type Node, type Range, type Section } from '@kblint/core';
import { bodyOf, extentOfSection, uncut, wholeLines } from '@kblint/knowledge';
import { Passage, type Splice } from './passage.ts';

export { bodyOf };

const isBlank = (line: string | undefined) => !line?.trim();

/** Returns a range without the blank lines at its ends. One with nothing else in it shrinks to its start. */
export function trimmed(text: string, { start, end }: Range): Range {
  const content = text.slice(start, end);
  const first = content.search(/\S/);
  if (first < 0) return { start, end: start };
  const lastLineEnd = content.indexOf('\n', content.trimEnd().length);
  return { start: start + content.lastIndexOf('\n', first) + 1, end: lastLineEnd < 0 ? end : start + lastLineEnd + 1 };
}

/** Returns a passage without blank lines around it, and with a line end. */
export function asBlock(passage: Passage): Passage {
  const { start, end } = trimmed(passage.text, { start: 0, end: passage.text.length });
  const block = passage.slice(start, end);
  return start === end || block.text.endsWith('\n') ? block : Passage.join([block, '\n']);
}

/** Returns the blocks that have text, with a blank line between each two. */
export const stacked = (blocks: readonly Passage[]): Passage =>
  Passage.join(
    blocks
      .map(asBlock)
      .filter(({ text }) => text !== '')
      .flatMap((block, index) => (index > 0 ? ['\n', block] : [block])),
  );

/** Returns the range of a section below its heading. */
export function sectionBody(document: Document, section: Section): Range {
  const { heading } = section;
  const { start, end } = extentOfSection(document, section);
  const own = document.language.write?.structure?.sectionBody?.(document, section);
  return own ?? { start: heading ? wholeLines(document, heading).end : start, end };
}

/** Tells whether the second range starts in the first. */
export const liesIn = (range: Range, { start }: Range): boolean => range.start <= start && start < range.end;

/** Returns those of some items, which are in order, that start in a range. */
export function startingIn<Item extends Range>(items: readonly Item[], { start, end }: Range): Item[] {
  const countBefore = (offset: number) => lastAtOrBefore(items, offset - 1, (item) => item.start) + 1;
  return items.slice(countBefore(start), countBefore(end));
}

/** Tells whether a block is outside all lists, quotes and footnotes. */
export const isTopLevel = (block: Node): boolean => !closest(block, 'listItem', 'blockquote', 'footnoteDefinition');

/** Returns the empty range at an offset. */
export const pointAt = (offset: number): Range => ({ start: offset, end: offset });

/** Returns where text goes that is to follow all that a section, or the document, holds above its subsections. */
export function endOfOwnText(document: Document, section: Section | undefined): number {
  const { start, end } = section ? sectionBody(document, section) : bodyOf(document);
  const [child] = section?.children ?? document.outline;
  return trimmed(document.text, uncut(document, { start, end: Math.min(child?.start ?? end, end) })).end;
}

/** Tells whether the line above a range is blank. */
export const followsBlankLine = (document: Document, { start }: Range): boolean =>
  start > 0 && isBlank(document.lineAt(start - 1).text);

/** Puts blocks in the place of a range, with the blank lines that the language needs, or else as `apart` says. */
export function placeBlocks(document: Document, range: Range, content: Passage, apart?: boolean): Splice {
  const { text, language } = document;
  const { start, end } = range;
  const block = asBlock(content);
  const lines = block.text.split('\n');
  const mayTouch = language.write?.structure?.mayTouch ?? (() => false);
  const gap = (outer: string | undefined, inner = '') =>
    !isBlank(outer) && (apart ?? !(mayTouch(outer ?? '') || mayTouch(inner))) ? '\n' : '';
  const above = start > 0 ? document.lineAt(start - 1).text : undefined;
  const below = end < text.length ? document.lineAt(end).text : undefined;
  const lineEnd = start > 0 && text[start - 1] !== '\n' ? '\n' : '';
  return { start, end, text: Passage.join([lineEnd + gap(above, lines[0]), block, gap(below, lines.at(-2))]) };
}

/** Returns splices that take blocks out, along with the blank lines that would be left over. */
export function removeBlocks(document: Document, ranges: readonly Range[]): Splice[] {
  const { text } = document;
  const runs: Range[] = [];
  for (const range of ranges.map((each) => trimmed(text, each)).sort(byPosition)) {
    const last = runs.at(-1);
    if (last && isBlank(text.slice(last.end, range.start))) last.end = Math.max(last.end, range.end);
    else runs.push(range);
  }
  return runs.map(({ start, end }) => {
    let next = end;
    while (next < text.length && isBlank(document.lineAt(next).text)) next = wholeLines(document, pointAt(next)).end;
    if (next === text.length) return { start: trimmed(text, { start: 0, end: start }).end, end: next, text: '' };
    return { start, end: start === 0 || followsBlankLine(document, { start, end }) ? next : end, text: '' };
  });
}
