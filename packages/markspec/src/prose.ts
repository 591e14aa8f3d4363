import { type Document, type Edit, type Node, walk } from '@kblint/core';
import type { Span } from './attribute.ts';
import type { Entry } from './entries.ts';

/** Stands for each character of code, math and URLs. It is neither a letter nor a space. */
const OBJECT = '\ufffc';

/** A paragraph's source up to `end`, with markup blanked, so that an index in it is still an offset. */
function plainText(document: Document, paragraph: Node, end: number): Span {
  const { start } = paragraph;
  let text = '';
  walk(paragraph, (node) => {
    const isBareUrl = node.type === 'link' && document.text[node.start] !== '[';
    if (node.children.length > 0 && !isBareUrl) return true;
    const from = Math.max(node.start, start + text.length);
    if (node.type === 'break' || node.type === 'html' || from >= node.end) return false;
    const isWords = node.type === 'text' && !document.opaque.overlaps(node);
    text += ' '.repeat(from - start - text.length);
    text += isWords ? document.text.slice(from, node.end) : OBJECT.repeat(node.end - from);
    return false;
  });
  text = text.slice(0, end - start);
  return { start, end: start + text.length, text };
}

/** The paragraphs of an entry's body, without its title, trailer, code and tables. */
export function paragraphsOf(document: Document, { item, trailer }: Entry): Span[] {
  const end = trailer?.lines[0]?.start ?? item.end;
  const paragraphs: Span[] = [];
  walk(item, (node) => {
    if (node.type !== 'paragraph') return true;
    if (node !== item.children[0] && node.start < end) paragraphs.push(plainText(document, node, end));
    return false;
  });
  return paragraphs;
}

const SENTENCE_END = /(?<!\b(?:e\.g|i\.e|cf|vs|approx|fig|no))[.!?]["')\]]*\s+(?=[^\s\p{Ll}])/gu;

export function sentencesOf({ start, text }: Span): Span[] {
  const starts = [0, ...Array.from(text.matchAll(SENTENCE_END), (match) => match.index + match[0].length)];
  return starts.flatMap((from, index) => {
    const padded = text.slice(from, starts[index + 1]);
    const sentence = padded.trim();
    const offset = start + from + padded.length - padded.trimStart().length;
    return sentence ? { start: offset, end: offset + sentence.length, text: sentence } : [];
  });
}

/** Every match of a global pattern, with its place. */
export const matchesIn = ({ start, text }: Span, pattern: RegExp): Span[] =>
  Array.from(text.matchAll(pattern), ({ 0: match, index }) => ({
    start: start + index,
    end: start + index + match.length,
    text: match,
  }));

const SHOUTED = /(?<![\w-])(?:SHALL|SHOULD|MAY|MUST)(?:\s+NOT)?(?![\w-])/g;
const CONDITION = /(?<=[\p{Ll},] )(?:When|While|Where|Unless)\b/gu;

/** Lower-cases a keyword, but for a capital that opens the sentence. */
export function lowerCased({ start, end, text }: Span, sentence: Span): Edit {
  const kept = start === sentence.start ? 1 : 0;
  return { start, end, text: text.slice(0, kept) + text.slice(kept).toLowerCase() };
}

/** The edits that lower-case modals, and condition words in mid-sentence. */
export const keywordEdits = (document: Document, entry: Entry): Edit[] =>
  paragraphsOf(document, entry)
    .flatMap(sentencesOf)
    .flatMap((sentence) =>
      [...matchesIn(sentence, SHOUTED), ...matchesIn(sentence, CONDITION)].map((word) => lowerCased(word, sentence)),
    );
