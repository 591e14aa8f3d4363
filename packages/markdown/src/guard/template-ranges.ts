import type { Document, Range } from '@kblint/core';
import { skipSpaceBack } from '../syntax/scan.ts';
import { scanTemplates, type Templates } from '../templates/scan.ts';

/** A view. */
export const pageTemplates = (document: Document): Templates => scanTemplates(document.text);

/** Template tags, what they enclose unless that is Markdown, and the indentation of a tag that may write many lines. */
export function templateRanges(document: Document): Range[] {
  const { text } = document;
  const { tags, blocks } = document.view(pageTemplates);
  const withIndentation = ({ start, end }: Range): Range => {
    const lineStart = skipSpaceBack(text, start);
    const isIndented =
      lineStart < start && text[lineStart - 1] === '\n' && document.lineAt(start).block?.type !== 'code';
    return { start: isIndented ? lineStart - 1 : start, end };
  };
  return [...tags, ...blocks.filter(({ holdsMarkdown }) => !holdsMarkdown)].map(withIndentation);
}
