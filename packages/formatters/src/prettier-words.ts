import { type Document, type Node, type NodeType, RangeSet, walk } from '@kblint/core';
import { startsBlock } from './line-starts.ts';
import { HAS_CJK, splitIntoWords } from './words.ts';

const PLAIN_BLOCKS = new Set<NodeType>(['root', 'blockquote', 'list', 'listItem']);
const PLAIN_INLINES = new Set<NodeType>([
  'paragraph',
  'text',
  'emphasis',
  'strong',
  'delete',
  'inlineCode',
  'link',
  'linkReference',
  'image',
  'footnoteReference',
]);
/** In text, what Prettier may read as a template tag, a wiki link, a formula, a tag or an escape. */
const DOUBTFUL = /[{$<\\]|\[\[|[\uac00-\ud7af]/;
/** The words that it keeps from the start of a line. */
const MARKER = /^>|^(?:[-+*]|#{1,6}|\d+[.)])$/;

/**
 * A paragraph's words with the gaps at which Prettier may end a line. `undefined` unless it is plain prose, of which
 * both are sure to make the same.
 */
export function prettierWords(document: Document, paragraph: Node): ReturnType<typeof splitIntoWords> | undefined {
  for (let block = paragraph.parent; block; block = block.parent) if (!PLAIN_BLOCKS.has(block.type)) return undefined;
  let isPlain = !HAS_CJK.test(document.slice(paragraph)) && !document.opaque.overlaps(paragraph);
  const whole: Node[] = [];
  walk(paragraph, (node) => {
    isPlain &&= PLAIN_INLINES.has(node.type) && !(node.type === 'text' && DOUBTFUL.test(document.slice(node)));
    if (node.type === 'link' || node.type === 'inlineCode') whole.push(node);
  });
  if (!isPlain) return undefined;
  const unbroken = new RangeSet(whole);
  const { first, gaps } = splitIntoWords(document, paragraph);
  if (startsBlock(first)) return undefined;
  for (const gap of gaps) {
    if (gap.kind === 'fixed') return undefined;
    const isWhole = unbroken.at(gap.start) !== undefined;
    // Markup ends a word for Prettier, so `-*` or `1.[` may be a marker to it.
    const isMarker = MARKER.test(gap.word);
    if (!isWhole && !isMarker && (startsBlock(gap.word) || /^(?:[-+]|\d+[.)])[*_~`[!\]]/.test(gap.word)))
      return undefined;
    gap.kind = isWhole || isMarker ? 'space' : 'free';
  }
  return { first, gaps };
}
