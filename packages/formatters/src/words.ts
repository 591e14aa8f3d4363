import { type Document, type Node, type Range, RangeSet, walk } from '@kblint/core';
import { isEscaped, quoteDepth, skipSpace } from '@kblint/markdown';
import { CJK } from './cjk.ts';
import { contentOf, contentStart, startsBlock, startsHostSyntax } from './line-starts.ts';

/** White space within a paragraph. One that holds a line end takes in the next line's prefix. */
export interface Gap extends Range {
  /** `space` is never a line end, and `fixed` stays as it is written. */
  kind: 'free' | 'space' | 'fixed';
  /** The source from here to the next gap. */
  word: string;
}

const SPANS = new Set(['paragraph', 'emphasis', 'strong', 'delete']);
const LINKS = new Set(['link', 'linkReference', 'wikiLink', 'image', 'imageReference']);
const WIDE = `[${CJK}\\u3000-\\u303f\\uff00-\\uffef]`;
export const HAS_CJK = new RegExp(WIDE, 'u');
const STARTS_CJK = new RegExp(`^${WIDE}`, 'u');
const ENDS_CJK = new RegExp(`${WIDE}$`, 'u');
/** A quote marker at the start of a line is none. */
const WORD = /[^ \t\n>]+/g;
/** Around the text of a code span or a wiki link. */
const MARKUP = /[`[\]]/g;

/** Where white space is content or syntax, and where it is text but a line should not end. */
function restrictions(document: Document, paragraph: Node): { fixed: RangeSet; unbroken: RangeSet } {
  const fixed: Range[] = [];
  const unbroken: Range[] = [];
  walk(paragraph, (node) => {
    if (node.type === 'text' || SPANS.has(node.type)) return true;
    // A line end in code shows as a space, so it can go where single spaces are all there is.
    if (node.type === 'inlineCode' && !/\s\s|\t|^\s|\s$/.test(node.value)) return unbroken.push(node);
    const last = node.type === 'link' || node.type === 'linkReference' ? node.children.at(-1) : undefined;
    if (last) unbroken.push(node);
    fixed.push({ start: last?.end ?? node.start, end: node.end });
    return last !== undefined;
  });
  for (
    let line = document.line(paragraph.line);
    line && line.start < paragraph.end;
    line = document.line(line.number + 1)
  ) {
    if (startsHostSyntax(contentOf(document, paragraph, line)))
      fixed.push({ start: line.start - 1, end: line.end + 1 });
  }
  // Links or badges that stand one below the other are a list of sorts.
  paragraph.children.forEach((node, index, siblings) => {
    const [above, below] = [siblings[index - 1], siblings[index + 1]];
    if (node.type !== 'text' || node.value !== '\n' || !above || !below) return;
    if (LINKS.has(above.type) && LINKS.has(below.type)) fixed.push({ start: above.end, end: below.start });
  });
  return { fixed: new RangeSet(fixed), unbroken: new RangeSet(unbroken) };
}

/** The places in a paragraph that have Chinese or Japanese on both sides, once markup is looked through. */
function betweenCjk(document: Document, paragraph: Node): RangeSet {
  if (!HAS_CJK.test(document.slice(paragraph))) return new RangeSet([]);
  const ranges: Range[] = [];
  let lastEnd: number | undefined;
  walk(paragraph, (node) => {
    if (node.children.length > 0 || node.type === 'html') return;
    for (const { 0: word, index } of document.slice(node).matchAll(WORD)) {
      const shown = node.type === 'text' ? word : word.replace(MARKUP, '');
      if (lastEnd !== undefined && STARTS_CJK.test(shown)) ranges.push({ start: lastEnd, end: node.start + index });
      lastEnd = ENDS_CJK.test(shown) ? node.start + index + word.length : undefined;
    }
  });
  return new RangeSet(ranges);
}

function findGaps(document: Document, paragraph: Node): Gap[] {
  const { text, opaque } = document;
  const depth = quoteDepth(paragraph);
  const { fixed, unbroken } = restrictions(document, paragraph);
  const amidCjk = betweenCjk(document, paragraph);
  const gaps: Gap[] = [];
  for (let start = paragraph.start; start < paragraph.end; start++) {
    if (text[start] !== ' ' && text[start] !== '\n' && text[start] !== '\t') continue;
    let end = skipSpace(text, start);
    const endsLine = text[end] === '\n';
    if (endsLine) end = contentStart(text, end + 1, depth);
    if (end >= paragraph.end) break;
    const isFixed =
      fixed.overlaps({ start, end }) ||
      opaque.overlaps({ start, end }) ||
      // Hosts disagree on whether a line end shows as a space here.
      amidCjk.overlaps({ start, end }) ||
      // A tag on a line of its own may stand for whole blocks.
      (endsLine && (opaque.at(start - 1) ?? opaque.at(end)) !== undefined);
    const kind = isFixed ? 'fixed' : unbroken.at(start) || isEscaped(text, start) ? 'space' : 'free';
    gaps.push({ start, end, kind, word: '' });
    start = end;
  }
  return gaps;
}

/** A paragraph as its first word, and the gaps with the words that follow them. */
export function splitIntoWords(document: Document, paragraph: Node): { first: string; gaps: Gap[] } {
  const { text } = document;
  const gaps = findGaps(document, paragraph);
  const first = text.slice(paragraph.start, gaps[0]?.start ?? paragraph.end);
  gaps.forEach((gap, index) => {
    gap.word = text.slice(gap.end, gaps[index + 1]?.start ?? paragraph.end);
    if (gap.kind === 'free' && startsBlock(gap.word)) gap.kind = 'space';
  });
  // Alone on its line, the first word could be a thematic break or an HTML block.
  const opener = paragraph.children[0];
  const afterOpener = opener?.type === 'html' ? gaps.find(({ start }) => start >= opener.end) : gaps[0];
  if (afterOpener?.kind === 'free' && startsBlock(first)) afterOpener.kind = 'space';
  return { first, gaps };
}
