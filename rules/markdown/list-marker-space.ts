import { count, defineRule, type Node, plural } from '@kblint/core';
import { itemsOf, markerGap } from '@kblint/markdown';
import { listFixes } from './shared/list-fixes.ts';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'list-marker-space',
  ...markdownlint('MD030', 'ol', 'ul', 'whitespace'),
  kind: 'token',
  fix: 'safe',
  description: 'A fixed number of spaces follows a list marker',
  options: {
    ul_single: count(1, 'Spaces in a bullet list whose items are one line each', 1),
    ol_single: count(1, 'Spaces in a numbered list whose items are one line each', 1),
    ul_multi: count(1, 'Spaces in any other bullet list', 1),
    ol_multi: count(1, 'Spaces in any other numbered list', 1),
  },
  create({ document, options, report }) {
    const gaps = new Map<Node, number>();
    const fixOf = listFixes(document, (item) => ({ gap: gaps.get(item) }));
    return {
      list(list) {
        const [single, multi] = list.ordered
          ? [options.ol_single, options.ol_multi]
          : [options.ul_single, options.ul_multi];
        const expected = single === multi || list.endLine - list.line + 1 === list.children.length ? single : multi;
        for (const item of itemsOf(list)) {
          const gap = markerGap(document, item);
          if (!gap || gap.end - gap.start === expected) continue;
          // A tab can widen the gap so that code follows.
          if (item.children[0]?.type === 'code' && item.children[0].start < gap.end) continue;
          gaps.set(item, expected);
          report(gap, `Marker is followed by ${plural(gap.end - gap.start, 'space')}; expected ${expected}`, {
            fix: fixOf(list),
          });
        }
      },
    };
  },
});
