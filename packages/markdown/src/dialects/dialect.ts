import type { FileContext } from '@kblint/core';
import type { Mask } from '../host-syntax/mask.ts';

/** All that one Markdown engine reads otherwise than CommonMark with GFM. */
export interface Dialect {
  /** Marks the engine's own syntax, before the parse and after the templates and extensions. */
  mask?(mask: Mask, file: FileContext): void;
  /** It reads a `.md` file as MDX. */
  isMdx?: boolean;
  /** It reads links and tables that are plain text in CommonMark. */
  forgiving?: boolean;
  /** How far the blocks of a list item must be indented from its marker, whatever the marker's width. */
  listIndent?: number;
  /** Readers see each line end of a paragraph, so its lines cannot be wrapped anew. */
  showsLineEnds?: boolean;
  /** Of two definitions of a label, it uses the last. */
  lastDefinitionWins?: boolean;
  /** Whether `[[page|text]]` shows the text. By default it does. */
  wikiAliases?: boolean;
}
