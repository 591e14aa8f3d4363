import { closest, type Document, lastAtOrBefore, type Range, textOf } from '@kblint/core';

/** Chinese and Japanese have no spaces, and each character counts as a word. */
const isIdeograph = (code: number) =>
  code >= 0x3040 && (code <= 0x30ff || (code >= 0x3400 && code <= 0x9fff) || (code >= 0xf900 && code <= 0xfaff));

function countWords(text: string): number {
  let count = 0;
  let inWord = false;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code <= 0x20 || (code >= 0x3000 && code <= 0x303f)) inWord = false;
    else if (isIdeograph(code)) {
      count++;
      inWord = false;
    } else if (!inWord) {
      count++;
      inWord = true;
    }
  }
  return count;
}

/** Returns a function that counts the words of prose in a range of whole blocks. Code blocks do not count. */
export function wordCounter(document: Document): (range: Range) => number {
  const totals: { start: number; words: number }[] = [];
  let words = 0;
  for (const node of document.allNodes) {
    if (node.type !== 'paragraph' && node.type !== 'heading' && node.type !== 'tableCell') continue;
    // A cell may hold blocks, which it has counted already.
    if (node.type !== 'tableCell' && closest(node, 'tableCell')) continue;
    words += countWords(textOf(node));
    totals.push({ start: node.start, words });
  }
  const before = (offset: number) => totals[lastAtOrBefore(totals, offset - 1, ({ start }) => start)]?.words ?? 0;
  return ({ start, end }) => before(end) - before(start);
}
