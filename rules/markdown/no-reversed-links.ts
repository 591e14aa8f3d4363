import { defineRule, isVerbatim, nodesOf, quote, RangeSet, replacing } from '@kblint/core';
import { commentRanges, span } from '@kblint/markdown';
import { lenient, markdownlint } from './shared/metadata.ts';

const ADDRESS = /^(?:https?:\/\/|mailto:|\.{0,2}\/|#)\S+$|^[\w./-]+\.(?:md|html?)(?:#\S*)?$/;

/** Each `(text)[target]`, as the offsets of its `(`, `)` and `]`. */
function* reversedLinks(text: string): Iterable<[number, number, number]> {
  let close = -1;
  for (let middle = text.indexOf(')['); middle >= 0; middle = text.indexOf(')[', middle + 1)) {
    if (middle < close) continue;
    let open = middle - 1;
    while (open >= 0 && text[open] !== '(' && text[open] !== ')') open--;
    if (text[open] !== '(' || open === middle - 1 || open < close) continue;
    close = text.indexOf(']', middle);
    if (close < 0) return;
    const isEscaped = [open, middle, close].some((at) => text[at - 1] === '\\');
    if (!isEscaped && close > middle + 2 && text[middle + 2] !== '^' && text[close + 1] !== '(')
      yield [open, middle, close];
  }
}

export default defineRule({
  name: 'no-reversed-links',
  ...markdownlint('MD011', 'links'),
  kind: 'line',
  fix: 'unsafe',
  description: 'Links are not written with their brackets swapped',
  options: { lenient: lenient('Report only where the square brackets hold a URL or a path') },
  create({ document, options, report }) {
    if (!document.text.includes(')[')) return {};
    const code = new RangeSet(nodesOf(document, 'inlineCode', 'inlineMath'));
    return {
      line({ text, start, block }) {
        if (!text.includes(')[') || isVerbatim(block)) return;
        for (const [open, middle, close] of reversedLinks(text)) {
          const range = span(start + open, start + close + 1);
          const target = text.slice(middle + 2, close);
          if (
            code.overlaps(range) ||
            document.view(commentRanges).overlaps(range) ||
            (options.lenient && !ADDRESS.test(target))
          )
            continue;
          const link = `[${text.slice(open + 1, middle)}](${target})`;
          report(range, `Link has its brackets swapped; expected ${quote(link)}`, { fix: replacing(range, link) });
        }
      },
    };
  },
});
