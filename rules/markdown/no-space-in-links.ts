import { defineRule, type NodeOf, replacing } from '@kblint/core';
import { linkLabel, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

export default defineRule({
  name: 'no-space-in-links',
  ...markdownlint('MD039', 'whitespace', 'links'),
  kind: 'token',
  fix: 'unsafe',
  description: 'Link text does not start or end with a space',
  create({ document, report }) {
    function link(node: NodeOf<'link' | 'linkReference'>) {
      const label = linkLabel(document, node);
      const source = label ? document.slice(label) : '';
      if (!label || source.trim().length === source.length) return;
      const leading = span(label.start, label.end - source.trimStart().length);
      const trailing = span(label.start + source.trimEnd().length, label.end);
      for (const [side, range] of [
        ['starts', leading],
        ['ends', trailing],
      ] as const) {
        if (range.start === range.end) continue;
        const space = document.slice(range);
        // A line end is reported on the line of the text beside it.
        const place =
          side === 'starts'
            ? space[0] === '\n'
              ? span(range.end, range.end)
              : range
            : space.at(-1) === '\n'
              ? range
              : span(range.start + space.lastIndexOf('\n') + 1, range.end);
        report(place, `Link text ${side} with white space; expected none`, {
          fix: space.includes('\n') ? undefined : replacing(range, ''),
        });
      }
    }
    return { link, linkReference: link };
  },
});
