import type { Passage } from './passages.ts';
import { fold, type QueryWord, singleSpaced, termsOf } from './terms.ts';

const BEFORE = 50;
const LENGTH = 160;

function wordsIn(text: string, words: readonly QueryWord[]): QueryWord[] {
  const terms = termsOf(fold(text));
  const has = (wanted: string, isPrefix: boolean) =>
    terms.some((term) => (isPrefix ? term.startsWith(wanted) : term === wanted));
  return words.filter(({ terms, isPrefix }) => terms.every((term) => has(term, isPrefix)));
}

/** Where a word first stands. Folding can change a text's length, so this searches for the shortest start that has it. */
function offsetOf(text: string, word: QueryWord): number {
  const [term = ''] = word.terms;
  const folded = fold(text);
  const wordStart = /^[a-z\d]/.test(term)
    ? folded.search(new RegExp(`(?<![a-z\\d])${term}${word.isPrefix ? '' : '(?![a-z\\d])'}`))
    : -1;
  const wanted = wordStart >= 0 ? wordStart : Math.max(folded.indexOf(word.text), 0) || folded.indexOf(term);
  let low = 0;
  for (let high = text.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (fold(text.slice(0, middle)).length < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

function around(text: string, offset: number): string {
  const from = Math.max(0, offset - BEFORE);
  const to = from + LENGTH;
  let piece = text.slice(from, to);
  // Neither a word nor a surrogate pair is cut in two.
  if (from > 0) piece = `…${piece.replace(/^\S{0,20}\s+|^[\udc00-\udfff]/, '')}`;
  if (to < text.length) piece = `${piece.replace(/\s\S{0,20}$|[\ud800-\udbff]$/, '')}…`;
  return singleSpaced(piece);
}

/** A stretch of the passage that has most of the words, and the line on which the first of them stands. */
export function snippetOf(passages: readonly Passage[], words: readonly QueryWord[]) {
  const rated = passages.map((passage) => {
    const found = wordsIn(passage.text, words);
    // The title is shown anyway, so any other passage says more.
    return { passage, found, rating: passage.isHeading ? -1 : found.length };
  });
  const { passage, found } = rated.reduce((best, each) => (each.rating > best.rating ? each : best));
  const offset = found[0] ? offsetOf(passage.text, found[0]) : 0;
  const matchLine = found[0] ? passage.line + passage.text.slice(0, offset).split('\n').length - 1 : passages[0]?.line;
  return { snippet: around(passage.text, offset), matchLine: matchLine ?? passage.line };
}
