import type { Range } from '@kblint/core';
import type { ListItem } from '@kblint/markdown';
import type { Attribute, Span } from './attribute.ts';
import type { Head } from './head.ts';
import type { Trailer } from './trailer.ts';

/** A MarkSpec entry: a list item, or a comment in source code, that opens with `[DISPLAY_ID] Title`. */
export interface Entry {
  source: 'markdown' | 'doc-comment' | 'feature-file';
  range: Range;
  /** An entry in Markdown has this. No other is ever rewritten. */
  item?: ListItem;
  /** An entry in code has no tree, but these lines of its body. Those of its fences are blank. */
  prose?: readonly Span[];
  /** Its place gives it this core type, unless it names another. */
  defaultType?: string;
  head: Head;
  /** As plain text, on one line. */
  title: string;
  /** The display id and the title. */
  heading: Range;
  /** The column that its text is indented to. */
  column: number;
  /** The non-blank lines between the title and the trailer. */
  body: readonly Span[];
  /** This is the body as Markdown of its own. */
  bodyText: string;
  trailer: Trailer | undefined;
  /** The trailer's. */
  attributes: readonly Attribute[];
  /** `Id` and trace lines in the body. */
  strays: readonly Attribute[];
  /** Its `Id`, even if that is misspelt or astray. */
  id: Attribute | undefined;
  /** The heads of entries that were indented into this one. */
  nested: readonly Head[];
  /** It stands for an outside work. The others are authored. */
  cited: boolean;
  /** It is written wholly in the legacy spelling. */
  legacy: boolean;
}

export const attributeOf = ({ attributes }: Pick<Entry, 'attributes'>, name: string): Attribute | undefined =>
  attributes.find((attribute) => attribute.name === name);

/** Returns what tells an entry's type. */
export const typingOf = (entry: Entry) => ({
  displayId: entry.head.displayId.text,
  type: attributeOf(entry, 'Type')?.value.text,
  defaultType: entry.defaultType,
});

/** Whether it is plain which lines are the entry's attributes. If not, no fix may touch it. */
export const isTidy = (entry: Entry): entry is Entry & { item: ListItem } =>
  entry.item !== undefined &&
  entry.head.displayId.text !== '' &&
  entry.nested.length === 0 &&
  !entry.strays.some(({ name }) => name === 'Id') &&
  !entry.trailer?.junk.length &&
  !entry.attributes.some(({ fault }) => fault);
