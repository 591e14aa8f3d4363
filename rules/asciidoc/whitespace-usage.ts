import { ADMONITION_LABEL, scanOf, titleMarkerOf, verbatimLines } from '@kblint/asciidoc';
import { closest, defineRule, type Line, type Node, quote, type RuleContext, replacing } from '@kblint/core';
import { missingGapAbove, missingGapBelow } from './blank-lines.ts';
import { isBlank, isPlainText } from './prose.ts';

type Context = RuleContext<unknown>;

function checkCharacters({ document, report }: Context, line: Line): void {
  const { start, end, text } = line;
  let length = text.length;
  while (text[length - 1] === ' ' || text[length - 1] === '\t') length--;
  if (length < text.length) {
    const range = { start: start + length, end };
    report(range, 'Found white space at the end of the line; expected none', { fix: replacing(range, '') });
  }
  const tabs = Array.from(text.slice(0, length).matchAll(/\t+/g), ({ index, 0: run }) => ({
    start: start + index,
    end: start + index + run.length,
    text: ' ',
  }));
  const fix = tabs.filter((tab) => isPlainText(document, tab.start));
  if (tabs[0]) report(tabs[0], 'Found a tab; expected spaces', fix.length > 0 ? { fix } : undefined);
}

/** A list marker that touches its text. Options and file names start with `-` and `.` too, so those need more proof. */
function crampedMarker(text: string, { parent, start }: Node, lineStart: number): string | undefined {
  const marker = /^(?:\*+(?=[\p{L}\p{N}][^*]*$)|(?:-|\.+)(?=\p{L}{2}))/u.exec(text)?.[0];
  if (!marker || marker[0] === '*') return marker;
  if (parent?.type === 'listItem') return parent.marker[0] === marker[0] ? marker : undefined;
  return marker === '-' && start === lineStart && /^-\p{L}+ \p{L}/u.test(text) ? marker : undefined;
}

/** A line that was meant to start something, and that is read as more text instead. */
function checkRunOn({ document, report }: Context, { start, end, text, block }: Line): void {
  if (block?.type !== 'paragraph' || !isPlainText(document, start)) return;
  const insert = (at: number, added: string) => ({ fix: { start: at, end: at, text: added }, unsafe: true });
  const marker = crampedMarker(text, block, start);
  if (marker) {
    const message = `Found no space after the list marker ${quote(marker)}; expected one`;
    report({ start, end: start + marker.length }, message, insert(start + marker.length, ' '));
  } else if (block.start < start) {
    const isTitle = text[0] === '=' && titleMarkerOf(text) && !closest(block, 'container', 'blockquote', 'table');
    const what = isTitle ? 'title' : ADMONITION_LABEL.test(text) && 'admonition';
    if (what) report({ start, end }, `Found no blank line before this ${what}; expected one`, insert(start, '\n'));
  }
}

export default defineRule({
  name: 'whitespace-usage',
  codes: { asciidoc: 'WS001' },
  languages: ['asciidoc'],
  kind: 'hybrid',
  fix: 'safe',
  description: 'Blank lines, spaces and tabs are where AsciiDoc expects them',
  create(context) {
    const { document, report } = context;
    const verbatim = document.view(verbatimLines);
    const documentTitle = scanOf(document).titles.find(({ isDocumentTitle }) => isDocumentTitle)?.node;
    let blanks = 0;
    return {
      heading(node) {
        // If the included text runs on into an underlined title, the underline opens a block.
        const isInDoubt = node.endLine > node.line && document.line(node.line - 1)?.block?.type === 'include';
        if (node === documentTitle || isInDoubt) return;
        const above = missingGapAbove(document, node);
        const below = missingGapBelow(document, node);
        const next = document.line(node.endLine + 1)?.block;
        if (above) report(node, 'Found no blank line before this title; expected one', { fix: above });
        if (below && next?.type !== 'heading' && next?.type !== 'raw') {
          report(node, 'Found no blank line after this title; expected one', { fix: below });
        }
      },
      container(node) {
        const line = document.lineAt(node.start);
        const fix = ADMONITION_LABEL.test(line.text) && missingGapAbove(document, node);
        if (fix) report(line, 'Found no blank line before this admonition; expected one', { fix });
      },
      line(line) {
        const isContent = verbatim.overlaps({ start: line.start, end: line.end + 1 });
        blanks = !isContent && isBlank(line) && line.end < document.text.length ? blanks + 1 : 0;
        if (blanks > 1) {
          const fix = { start: line.start, end: line.end + 1, text: '' };
          report(line, `Found ${blanks} blank lines in a row; expected 1`, { fix });
        } else if (!isContent) {
          checkCharacters(context, line);
          checkRunOn(context, line);
        }
      },
    };
  },
});
