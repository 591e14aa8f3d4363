import { closest, type Document, type Node, type NodeOf } from '@kblint/core';
import { itemsOf, type ListItem, markerGap } from '@kblint/markdown';

export interface ListSpacing {
  /** The least distance from an item's marker to the blocks under it. */
  indentOf(item: ListItem): number;
  /** How many spaces follow each marker of a list. `undefined` if it has to stay as it is. */
  gapsIn(list: NodeOf<'list'>): ((item: ListItem) => number) | undefined;
  /** Whether the later lines of every task hang below its text, and not only those that do already. */
  hangsTasks?: boolean;
}

export const evenSpacing = (indent: number): ListSpacing => ({ indentOf: () => indent, gapsIn: () => () => 1 });

/** Prettier indents a list even on the line of its parent's marker, so there the gap holds all the indentation. */
const opensWithList = ({ children }: ListItem) => children[0]?.type === 'list';

/** Prettier pads numbers up to a tab stop in a list that looks as if its author meant that. */
export function prettierSpacing(document: Document, tabWidth: number): ListSpacing {
  const isPadded = (item: ListItem) => {
    const gap = markerGap(document, item);
    return gap !== undefined && gap.end - gap.start > 1;
  };
  const textColumn = ({ children: [first] }: ListItem) => first && first.start - document.lineAt(first.start).start;

  function looksAligned(list: NodeOf<'list'>): boolean {
    const outer = closest(list, 'list');
    if (outer && !looksAligned(outer)) return false;
    const [first, second] = itemsOf(list) as [ListItem, ListItem?];
    if (!list.ordered || isPadded(first)) return true;
    const column = textColumn(first);
    if (column === undefined || (second && textColumn(second) !== column)) return false;
    return column % tabWidth === 0 || (second !== undefined && isPadded(second));
  }

  function gap(item: ListItem, isAligned: boolean): number {
    const { marker } = item;
    const toTabStop = (tabWidth - ((marker.length + 1) % tabWidth)) % tabWidth;
    const spaces = 1 + (isAligned && toTabStop < 4 ? toTabStop : 0);
    return opensWithList(item) ? Math.min(Math.max(spaces, tabWidth - marker.length), 4) : spaces;
  }

  return {
    indentOf: (item) => (opensWithList(item) ? 0 : tabWidth),
    hangsTasks: true,
    gapsIn(list) {
      // Between JSX tags, Prettier may take it for code or for JSX.
      if (closest(list, 'mdxJsxFlowElement')) return undefined;
      const { children } = list.parent as Node;
      const next = children[children.indexOf(list) + 1];
      // Prettier widens the markers until the code below cannot be taken for part of the list.
      if (next?.type === 'code' && !next.fenced) return undefined;
      const isAligned = list.ordered && looksAligned(list);
      return (item) => gap(item, isAligned);
    },
  };
}
