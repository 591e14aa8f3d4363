import type { Document, Range } from '@kblint/core';

/** Tells whether a document, or a range of it, is still as it was read. Line ends and encoding do not count. */
export const contentHash = (document: Document, range: Range = wholeOf(document)): string =>
  process.getBuiltinModule('node:crypto').createHash('sha256').update(document.slice(range)).digest('hex').slice(0, 16);

export const wholeOf = ({ text }: Document): Range => ({ start: 0, end: text.length });
