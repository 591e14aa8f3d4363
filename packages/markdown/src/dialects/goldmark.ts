import { maskAttributes } from '../extensions/attributes.ts';
import type { Dialect } from './dialect.ts';

export const goldmark: Dialect = {
  mask: (mask) => maskAttributes(mask, 'line-end'),
  idsFromSource: true,
  // The description of a term holds blocks as a list item does.
  asCommonMark: (text) => text.replace(/^([ \t>]*):(?=[ \t])/gm, '$1+'),
};
