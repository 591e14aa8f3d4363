import { choice, defineRule, lastAtOrBefore, type Node } from '@kblint/core';
import { depthIn, itemsOf, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

const BULLETS: Record<string, string> = { dash: '-', plus: '+', asterisk: '*' };
const NEXT_BULLET: Record<string, string> = { '-': '+', '+': '*', '*': '-' };

/** Two lists in a row are told apart by their bullets alone. */
function touchesBulletList({ parent, start }: Node): boolean {
  const siblings = parent?.children ?? [];
  const index = lastAtOrBefore(siblings, start, (sibling) => sibling.start);
  return [siblings[index - 1], siblings[index + 1]].some((node) => node?.type === 'list' && !node.ordered);
}

export default defineRule({
  name: 'ul-style',
  ...markdownlint('MD004', 'bullet', 'ul'),
  kind: 'token',
  fix: 'safe',
  checksOwnFixes: true,
  description: 'Bullet lists use one bullet',
  options: {
    style: choice(
      ['consistent', 'asterisk', 'dash', 'plus', 'sublist'],
      '`consistent` follows the first list; `sublist` wants another bullet on each level',
    ),
  },
  create({ options: { style }, report }) {
    const byLevel = [BULLETS[style]];
    return {
      list(list) {
        const items = itemsOf(list);
        const found = items[0]?.marker;
        if (list.ordered || !found) return;
        const level = style === 'sublist' ? depthIn('list', list) : 0;
        byLevel[level] ??= level > 0 && found === byLevel[level - 1] ? NEXT_BULLET[found] : found;
        const expected = byLevel[level] as string;
        if (found === expected) return;
        const fix = items.map(({ start }) => ({ start, end: start + 1, text: expected }));
        const details = { fix, unsafe: touchesBulletList(list) };
        for (const { start } of items)
          report(span(start, start + 1), `Bullet is "${found}"; expected "${expected}"`, details);
      },
    };
  },
});
