import type { Anchor, Range, Section } from '@kblint/core';
import type { OpenDocument } from '@kblint/project';

/** This is what an address names. */
export interface Located extends OpenDocument {
  /** The path is absolute. It is the included file, where one lends the anchor to the file that was named. */
  path: string;
  /** The address is spelled as the commands print it. */
  address: string;
  /** These whole lines hold the document, a section with its subsections, or the block that an anchor marks. */
  range: Range;
  /** This is set when the range is a section. */
  section?: Section;
  anchor?: Anchor;
  /** This is set for lines that no anchor names: those of `L5-L9`, of the block on a line, or above the first heading. */
  lines?: 'range' | 'block' | 'top';
}
