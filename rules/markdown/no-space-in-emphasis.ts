import { defineRule, type Node, type Range } from '@kblint/core';
import { isEscaped, skipRun, skipSpace, skipSpaceBack, span } from '@kblint/markdown';
import { lenient, markdownlint } from './shared/metadata.ts';

const LONGEST_MARKER = 3;
const isBoundary = (character = ' ') => /[\s.,;:!?()"']/.test(character);

export default defineRule({
  name: 'no-space-in-emphasis',
  ...markdownlint('MD037', 'whitespace', 'emphasis'),
  kind: 'token',
  fix: 'unsafe',
  description: 'Emphasis markers touch their text',
  options: { lenient: lenient('Report only `**` pairs on one line of which one marker does touch the text') },
  create({ document, options, report }) {
    const { text } = document;
    // Markers that made no emphasis are left in the text. They are paired within their parent, by their spelling.
    const unpaired = new Map<Node | undefined, Map<string, Range>>();

    function checkPair(opening: Range, closing: Range, marker: string) {
      const after = span(opening.end, skipSpace(text, opening.end));
      const before = span(skipSpaceBack(text, closing.start), closing.start);
      const gaps = [after, before].filter(
        ({ start, end }) => start < end && text[end] !== '\n' && text[start - 1] !== '\n',
      );
      if (gaps.length === 0) return;
      const isSurelyEmphasis = () =>
        marker === '**' &&
        gaps.length === 1 &&
        isBoundary(text[opening.start - 1]) &&
        /^[\p{L}\d][^\n]*$/u.test(text.slice(after.end, before.start));
      if (options.lenient && !isSurelyEmphasis()) return;
      const fix = (after.end > before.start ? gaps.slice(0, 1) : gaps).map((gap) => ({ ...gap, text: '' }));
      for (const gap of gaps)
        report(gap, `A space inside "${marker}" keeps it from making emphasis; expected none`, { fix });
    }

    return {
      text(node) {
        if (!node.value.includes('*') && !node.value.includes('_')) return;
        const waiting = unpaired.get(node.parent) ?? new Map<string, Range>();
        unpaired.set(node.parent, waiting);
        for (let start = node.start; start < node.end; start++) {
          if ((text[start] !== '*' && text[start] !== '_') || isEscaped(text, start)) continue;
          const run = span(start, Math.min(skipRun(text, start), node.end));
          const marker = document.slice(run);
          const opening = waiting.get(marker);
          if (opening) checkPair(opening, run, marker);
          if (!waiting.delete(marker) && marker.length <= LONGEST_MARKER) waiting.set(marker, run);
          start = run.end - 1;
        }
      },
    };
  },
});
