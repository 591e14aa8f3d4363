import { choice, type Document, defineFormatter, type Edit, type NodeOf } from '@kblint/core';
import { type HeadingParts, type HeadingStyle, headingParts, restyleHeading } from '@kblint/markdown';
import { followsText, startsBlock } from './line-starts.ts';
import { PRETTIER_OPTION } from './prettier.ts';

/** The style nearest to the wanted one in which a heading keeps its text. */
function possibleStyle(document: Document, node: NodeOf<'heading'>, parts: HeadingParts, wanted: HeadingStyle) {
  const content = document.slice(parts.content);
  if (wanted === parts.style || content === '') return parts.style;
  const canUnderline = node.depth <= 2 && !startsBlock(content) && !followsText(document, node);
  const style = wanted === 'setext' && !canUnderline ? 'atx' : wanted;
  // Hashes at the end would be read as closing ones.
  return style === 'atx' && content.endsWith('#') && /(?:^|[ \t])#+$/.test(content) ? parts.style : style;
}

/** Edits that leave one space between the hashes and the text. */
function evenSpaces(document: Document, { style, opening, content, closing }: HeadingParts): Edit[] {
  if (style === 'setext' || content.start === content.end) return [];
  const gaps = [{ start: opening.end, end: content.start, text: ' ' }];
  if (closing) gaps.push({ start: content.end, end: closing.start, text: ' ' });
  return gaps.filter((gap) => document.slice(gap) !== ' ');
}

export default defineFormatter({
  name: 'headings',
  description: 'Writes every heading in one style',
  languages: ['markdown'],
  covers: ['heading-style', 'heading-start-left', 'no-multiple-space-atx', 'no-multiple-space-closed-atx'],
  options: {
    style: choice(['atx', 'atx_closed', 'setext'], 'Hashes, on both sides, or underlines'),
    prettier: PRETTIER_OPTION,
  },
  create: ({ document, options, edit }) => ({
    heading(node) {
      const parts = headingParts(document, node);
      const wanted = !options.prettier ? options.style : parts.style === 'setext' ? 'setext' : 'atx';
      const style = possibleStyle(document, node, parts, wanted);
      const edits =
        style === parts.style ? evenSpaces(document, parts) : restyleHeading(document, node, node.depth, style);
      const { start } = document.lineAt(node.start);
      if (node.parent?.type === 'root' && style !== 'setext' && start < node.start) {
        edits?.push({ start, end: node.start, text: '' });
      }
      if (edits?.length) edit(edits);
    },
  }),
});
