import {
  type Document,
  isFrontmatter,
  isVerbatim,
  type Line,
  type Node,
  type NodeOf,
  type Range,
  type RuleContext,
  replacing,
} from '@kblint/core';
import { commentRanges, headingParts } from '@kblint/markdown';
import { notableLines } from './notable-lines.ts';

/** A heading's text as it is written, without HTML tags. */
export function headingSource(document: Document, heading: NodeOf<'heading'>): string {
  const { content } = headingParts(document, heading);
  let source = '';
  let done = content.start;
  for (const child of heading.children) {
    if (child.type !== 'html') continue;
    source += document.text.slice(done, child.start);
    done = child.end;
  }
  return (source + document.text.slice(done, content.end)).replaceAll('\n', ' ');
}

/** DocFX writes tabs as headings that link to `#tab/…`. */
export function isTabHeading({ children: [link], children }: Node): boolean {
  return children.length === 1 && link?.type === 'link' && link.url.startsWith('#tab/');
}

/** Whether a top-level block shows nothing, and so may stand before the title. To markdownlint, `<!--- a --->` does not. */
export function isInvisible(block: Node): boolean {
  if (block.type === 'html') return /^<!--(?!-?>).*(?<!-)-->$/s.test(block.value.trim());
  return isFrontmatter(block) || ['comment', 'raw', 'mdxjsEsm', 'mdxFlowExpression'].includes(block.type);
}

/** Reports more than one space between a heading's hashes and its text. */
export function checkHashGap(report: RuleContext<unknown>['report'], left: Range, right: Range): void {
  const gap = { start: left.end, end: right.start };
  const found = gap.end - gap.start;
  if (found > 1) report(gap, `${found} spaces part the hashes from the text; expected 1`, { fix: replacing(gap, ' ') });
}

export const FULL_STOPS = '.,;:!。，；：！';

/** A view: the lines outside code and comments that start with a hash. */
export function hashLines(document: Document): Line[] {
  return document
    .view(notableLines)
    .startingWithHash.filter(({ block, start }) => !isVerbatim(block) && !document.view(commentRanges).at(start));
}
