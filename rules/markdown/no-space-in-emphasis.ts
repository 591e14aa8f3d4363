import { defineRule, type Node, type Range, replacing } from '@kblint/core';
import { isEscaped, skipSpace, skipSpaceBack, span } from '@kblint/markdown';
import { lenient, markdownlint } from './shared/metadata.ts';
import { parentsOfText } from './shared/text-parents.ts';

const LONGEST_MARKER = 3;
const SPACED_MARKER = /[*_](?:[ \t]|(?<=[ \t].))/;
const isBoundary = (character = ' ') => /[\s.,;:!?()"']/.test(character);

export default defineRule({
  name: 'no-space-in-emphasis',
  ...markdownlint('MD037', 'whitespace', 'emphasis'),
  kind: 'document',
  fix: 'unsafe',
  description: 'Emphasis markers touch their text',
  options: { lenient: lenient('Report only `**` pairs on one line of which one marker does touch the text') },
  create({ document, options, report }) {
    const { text } = document;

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
      const fix = (after.end > before.start ? gaps.slice(0, 1) : gaps).map((gap) => replacing(gap, ''));
      for (const gap of gaps)
        report(gap, `A space inside "${marker}" keeps it from making emphasis; expected none`, { fix });
    }

    /** Markers that made no emphasis are left in the text. They are paired within their parent, by their spelling. */
    function checkMarkers({ children }: Node) {
      const waiting = new Map<string, Range>();
      for (const node of children.filter(({ type }) => type === 'text')) {
        for (const { 0: marks, index } of document.slice(node).matchAll(/\*+|_+/g)) {
          const marker = isEscaped(text, node.start + index) ? marks.slice(1) : marks;
          if (marker === '' || marker.length > LONGEST_MARKER) continue;
          const end = node.start + index + marks.length;
          const run = span(end - marker.length, end);
          const opening = waiting.get(marker);
          if (opening) checkPair(opening, run, marker);
          if (!waiting.delete(marker)) waiting.set(marker, run);
        }
      }
    }

    return { document: () => parentsOfText(document, SPACED_MARKER).forEach(checkMarkers) };
  },
});
