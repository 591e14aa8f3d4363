import type { Formatter } from '@kblint/core';
import headingLevels from './heading-levels.ts';
import iatfIndex from './iatf-index.ts';
import listNumbering from './list-numbering.ts';
import markspecAttributes from './markspec-attributes.ts';
import markspecText from './markspec-text.ts';
import ulid from './ulid.ts';
import whitespace from './whitespace.ts';

export const formatters: Formatter[] = [
  headingLevels,
  iatfIndex,
  listNumbering,
  markspecAttributes,
  markspecText,
  ulid,
  whitespace,
];

export { newUlid } from './new-ulid.ts';
