import { type Change, type Comment, type Document, defineLanguage, sameTree } from '@kblint/core';
import { completion } from './completion.ts';
import { xiFacts } from './facts.ts';
import { contentOf, linesOf } from './lines.ts';
import { resolver } from './links.ts';
import { divide } from './outline.ts';
import { parseXi } from './parse.ts';
import { EXTENSION } from './targets.ts';
import { writer } from './write.ts';

const DIRECTIVE_LINE = /^(?:\S )?\|(kblint-[^|]*)\|$/;

/** Xi has no comments, so special text that has a line to itself stands in for one. */
function comments(document: Document): Comment[] {
  if (!document.text.includes('|kblint-')) return [];
  return linesOf(document).flatMap((line) => {
    const content = contentOf(line);
    const text = DIRECTIVE_LINE.exec(document.slice(content))?.[1];
    return text === undefined ? [] : { ...content, text };
  });
}

/** The tree shows neither the marks of paragraphs nor how they nest. */
function sameMeaning(before: Document, after: Document, change: Change): boolean {
  const marksOf = (document: Document) =>
    linesOf(document)
      .flatMap(({ mark, column }) => (mark ? `${change.kind === 'heading-depth' ? '' : column}${mark}` : []))
      .join();
  const addsBlocks = change.kind === 'generated' || change.kind === 'id';
  return sameTree(before, after, change) && (addsBlocks || marksOf(before) === marksOf(after));
}

export const xi = defineLanguage({
  name: 'xi',
  extensions: [EXTENSION],
  parse: parseXi,
  comments,
  facts: xiFacts,
  outline: (document) => document.view(divide).sections,
  links: resolver,
  completion,
  write: writer,
  sameMeaning,
});

export {
  depthOf,
  hasSoundIndent,
  isHeadingShaped,
  linesOf,
  MAX_DEPTH,
  opensBlock,
  STEP,
  type XiLine,
} from './lines.ts';
export { reindent } from './structure.ts';
