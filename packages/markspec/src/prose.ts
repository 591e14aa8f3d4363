import { type Document, type Edit, type Node, walk } from '@kblint/core';
import type { Span } from './attribute.ts';
import type { Entry } from './entry.ts';
import { profileOf } from './project.ts';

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

/** This matches inline code, a URL, and a row of a table. */
const NO_WORDS = /`[^`]*`|\b\w+:\/\/\S+|^\s*\|.*/g;

/** Joins the lines of a comment into paragraphs, with blanks in the place of the comment's marks. */
function paragraphsIn(lines: readonly Span[]): Span[] {
  const paragraphs: Span[] = [];
  let open: Span | undefined;
  for (const { start, end, text } of lines) {
    const words = text.replace(NO_WORDS, (found) => OBJECT.repeat(found.length));
    const marker = /^\s*(?:[-*+]|\d+\.) /.exec(text)?.[0].length;
    if (words.trim() === '') open = undefined;
    else if (open && !marker) Object.assign(open, { end, text: open.text.padEnd(start - open.start) + words });
    else {
      open = { start: start + (marker ?? 0), end, text: words.slice(marker) };
      paragraphs.push(open);
    }
  }
  return paragraphs;
}

/** The paragraphs of an entry's body, without its title, trailer, code and tables. */
function paragraphsOf(document: Document, { item, trailer, prose = [] }: Entry): Span[] {
  if (!item) return paragraphsIn(prose);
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

/** Returns the sentences of an entry's body. The profile may name more abbreviations that end none. */
export const sentencesIn = (document: Document, entry: Entry): Span[] =>
  paragraphsOf(document, entry).flatMap((each) => sentencesOf(each, profileOf(document.file).abbreviations));

function sentencesOf({ start, text }: Span, abbreviations: readonly string[]): Span[] {
  const endsWord = (end: number) => (word: string) =>
    text.endsWith(word.replace(/\.$/, ''), end) && !/\w/.test(text.charAt(end - word.replace(/\.$/, '').length - 1));
  const ends = Array.from(text.matchAll(SENTENCE_END)).filter(({ index }) => !abbreviations.some(endsWord(index)));
  const starts = [0, ...ends.map((match) => match.index + match[0].length)];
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
  (profileOf(document.file).keepsCapitals ? [] : sentencesIn(document, entry)).flatMap((sentence) =>
    [...matchesIn(sentence, SHOUTED), ...matchesIn(sentence, CONDITION)].map((word) => lowerCased(word, sentence)),
  );
