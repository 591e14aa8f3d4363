import type { Formatter } from '@kblint/core';
import headingLevels from './heading-levels.ts';
import iatfIndex from './iatf-index.ts';
import listNumbering from './list-numbering.ts';
import ulid from './ulid.ts';
import whitespace from './whitespace.ts';

export const formatters: Formatter[] = [headingLevels, iatfIndex, listNumbering, ulid, whitespace];

export { newUlid } from './new-ulid.ts';
