import {
  count,
  defineRule,
  flag,
  isFrontmatter,
  isVerbatim,
  type Line,
  plural,
  RangeSet,
  replacing,
  words,
} from '@kblint/core';
import { commentRanges, inlineVerbatim, isCodeContent, span } from '@kblint/markdown';
import { markdownlint } from './shared/metadata.ts';

const TAB_STOP = 4;
const BLOCK_PREFIX = /^(?:[ \t>]|(?:[-+*]|\d+[.)])(?=[ \t]))*/;

export default defineRule({
  name: 'no-hard-tabs',
  ...markdownlint('MD010', 'whitespace', 'hard_tab'),
  kind: 'line',
  fix: 'safe',
  description: 'Lines hold no tabs',
  options: {
    code_blocks: flag(true, 'Check code too'),
    ignore_code_languages: words([], 'Fenced code in these languages may hold tabs'),
    spaces_per_tab: count(1, 'How many spaces the fix writes for a tab that does not indent a block'),
  },
  create({ document, options, report }) {
    if (!document.text.includes('\t')) return {};
    const languages = options.ignore_code_languages.map((language) => language.toLowerCase());
    const exemptSpans = new RangeSet(options.code_blocks ? [] : document.nodes('inlineCode'));
    const isExempt = (line: Line) => {
      const { block } = line;
      if (block?.type !== 'code' || !isCodeContent(document, line)) return isFrontmatter(block);
      return !options.code_blocks || languages.includes(block.lang?.toLowerCase() ?? '');
    };
    return {
      line(line) {
        const { text, block } = line;
        if (!text.includes('\t') || isExempt(line)) return;
        const isIndentedCode = block?.type === 'code' && !block.fenced;
        const prefixLength = isVerbatim(block) && !isIndentedCode ? 0 : (BLOCK_PREFIX.exec(text)?.[0].length ?? 0);
        let extraColumns = 0;
        for (const { 0: tabs, index } of text.matchAll(/\t+/g)) {
          const range = span(line.start + index, line.start + index + tabs.length);
          if (exemptSpans.overlaps(range) || document.view(commentRanges).overlaps(range)) continue;
          // Indentation decides what a line belongs to, so it keeps its width.
          const indents = index < prefixLength;
          const width = indents
            ? tabs.length * TAB_STOP - ((index + extraColumns) % TAB_STOP)
            : tabs.length * options.spaces_per_tab;
          extraColumns += width - tabs.length;
          const inVerbatim = isVerbatim(block) && !(isIndentedCode && index === 0 && tabs.length === 1);
          const unsafe = inVerbatim || width === 0 || document.view(inlineVerbatim).overlaps(range);
          report(range, `Line holds ${plural(tabs.length, 'tab')}; expected spaces`, {
            fix: replacing(range, ' '.repeat(width)),
            unsafe,
          });
        }
      },
    };
  },
});
