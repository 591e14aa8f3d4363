import { defineRule, type Node } from '@kblint/core';
import { columnOf, itemsOf, span } from '@kblint/markdown';
import { listFixes } from './shared/list-fixes.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'list-indent',
  ...markdownlint('MD005', 'bullet', 'ul', 'indentation'),
  kind: 'token',
  fix: 'safe',
  description: 'The items of one list are indented alike',
  create({ document, report }) {
    const shifts = new Map<Node, number>();
    const fixOf = listFixes(document, (item) => ({ shift: shifts.get(item) }));
    return {
      list(list) {
        const items = itemsOf(list);
        if (items.length < 2) return;
        const firstColumn = columnOf(document, list.start);
        const firstEnd = firstColumn + (items[0]?.marker.length ?? 0);
        let rightAligned = false;
        for (const item of items) {
          const column = columnOf(document, item.start);
          rightAligned ||= column !== firstColumn && column + item.marker.length === firstEnd;
          const expected = rightAligned ? firstEnd - item.marker.length : firstColumn;
          if (column === expected) continue;
          shifts.set(item, expected - column);
          const range = span(item.start - column, item.start + item.marker.length);
          report(range, `List item is indented by ${column}; expected ${expected}, in line with the items above`, {
            fix: fixOf(list),
          });
        }
      },
    };
  },
});
