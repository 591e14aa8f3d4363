import { type Document, type Line, RangeSet } from '@kblint/core';

const proseRanges = (document: Document) => new RangeSet(document.nodes('text'));

/** Whether the character at an offset is shown as plain text, and so is neither code nor markup that works. */
export const isPlainText = (document: Document, offset: number): boolean =>
  document.view(proseRanges).at(offset) !== undefined;

export const isBlank = (line: Line): boolean => line.text.trim() === '';

/** Whether a line is the first of a paragraph that lies in no list or block. */
export const opensTopParagraph = ({ block, start }: Line): boolean =>
  block?.type === 'paragraph' && block.start === start && block.parent?.type === 'root';
