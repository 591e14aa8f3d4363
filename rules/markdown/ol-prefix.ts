import { choice, defineRule } from '@kblint/core';
import { itemsOf, type ListItem, numbersAreData, relayoutItems, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

const numberOf = (item: ListItem | undefined) => Number.parseInt(item?.marker ?? '', 10);

export default defineRule({
  name: 'ol-prefix',
  ...markdownlint('MD029', 'ol'),
  kind: 'token',
  fix: 'safe',
  description: 'Numbered lists count up, or repeat one number',
  options: {
    style: choice(['one_or_ordered', 'one', 'ordered', 'zero'], '1, 1, 1; or 1, 2, 3 (also from 0); or 0, 0, 0'),
  },
  create: ({ document, options: { style }, report }) => ({
    list(list) {
      if (!list.ordered) return;
      const items = itemsOf(list);
      const fromZero = items.length > 1 && numberOf(items[0]) === 0;
      const counts =
        style === 'one_or_ordered' ? fromZero || (items.length > 1 && numberOf(items[1]) !== 1) : style === 'ordered';
      const first = style === 'zero' || (counts && fromZero) ? 0 : 1;
      const wrong = new Map<ListItem, number>();
      for (const [index, item] of items.entries()) {
        const expected = counts ? first + index : first;
        if (numberOf(item) !== expected) wrong.set(item, expected);
      }
      const digits = (items[0]?.marker.length ?? 1) - 1;
      const isPadded = items[0]?.marker[0] === '0' && items.every(({ marker }) => marker.length === digits + 1);
      const spell = (item: ListItem) => `${wrong.get(item)}`.padStart(isPadded ? digits : 0, '0') + item.marker.at(-1);
      const fix = () =>
        relayoutItems(document, items, (item) => (wrong.has(item) ? { marker: spell(item) } : undefined));
      // Only the first number is shown as written; a renderer counts on from it.
      const details = { fix, unsafe: numberOf(items[0]) !== first || numbersAreData(items.map(numberOf)) };
      for (const [item, expected] of wrong) {
        report(
          span(item.start, item.start + item.marker.length),
          `Item has number ${numberOf(item)}; expected ${expected}`,
          details,
        );
      }
    },
  }),
});
