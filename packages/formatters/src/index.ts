import type { Formatter } from '@kblint/core';
import blankLines from './blank-lines.ts';
import bullets from './bullets.ts';
import cjkSpacing from './cjk-spacing.ts';
import emphasis from './emphasis.ts';
import fences from './fences.ts';
import headingLevels from './heading-levels.ts';
import headings from './headings.ts';
import iatfIndex from './iatf-index.ts';
import linkTitles from './link-titles.ts';
import listIndentation from './list-indentation.ts';
import listNumbering from './list-numbering.ts';
import markspecAttributes from './markspec-attributes.ts';
import markspecText from './markspec-text.ts';
import tables from './tables.ts';
import thematicBreaks from './thematic-breaks.ts';
import toc from './toc.ts';
import ulid from './ulid.ts';
import whitespace from './whitespace.ts';
import wrap from './wrap.ts';

export const formatters: Formatter[] = [
  blankLines,
  bullets,
  cjkSpacing,
  emphasis,
  fences,
  headingLevels,
  headings,
  iatfIndex,
  linkTitles,
  listIndentation,
  listNumbering,
  markspecAttributes,
  markspecText,
  tables,
  thematicBreaks,
  toc,
  ulid,
  whitespace,
  wrap,
];

export { newUlid } from './new-ulid.ts';
