import type { Formatter } from '@kblint/core';
import headingLevels from './heading-levels.ts';
import listNumbering from './list-numbering.ts';
import ulid from './ulid.ts';
import whitespace from './whitespace.ts';

export const formatters: Formatter[] = [headingLevels, listNumbering, ulid, whitespace];

export { newUlid } from './new-ulid.ts';
