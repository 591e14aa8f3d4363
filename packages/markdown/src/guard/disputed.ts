import { CONTAINER_TYPES, type Document, matchRanges, type Node, type Range } from '@kblint/core';
import { publishingDialect } from '../dialects/index.ts';
import type { MarkdownData } from '../host-syntax/mask.ts';

const isIndentedCode = (node: Node | undefined) => node?.type === 'code' && !node.fenced;
const startsPastOne = (node: Node) => node.type === 'list' && node.ordered && node.firstNumber !== 1;

/** After indented code, `3.` opens a list on GitHub, and is text in MDX and all else that is built on micromark. */
function listsAfterCode(document: Document): Range[] {
  if (!document.nodes('code').some(isIndentedCode)) return [];
  return [...CONTAINER_TYPES]
    .flatMap((type) => document.nodes(type))
    .flatMap(({ children }) =>
      children.filter((block, index) => startsPastOne(block) && isIndentedCode(children[index - 1])),
    );
}

const TEX_DISPLAY =
  /^[ \t>]*(?:\\\\?\[(?:(?!\n\n)[\s\S]){1,4000}?\\\][ \t]*$|\\begin\{([a-z]+\*?)\}[\s\S]{0,4000}?\\end\{\1\})/gm;

/** What a plugin or a script in the browser may take for a formula, though the host's settings do not show it. */
function possibleFormulas(document: Document): Range[] {
  const { text, file } = document;
  const found = text.includes('\\]') || text.includes('\\end{') ? matchRanges(text, TEX_DISPLAY) : [];
  const displays = found
    .map(({ start, end }) => ({ start: text.indexOf('\\', start), end }))
    .filter(({ start }) => document.lineAt(start).block?.type === 'paragraph');
  return publishingDialect(file).readBlocks ? displays : displays.concat((document.data as MarkdownData).laxFormulas);
}

/** MDX hands text to components as it is written, and they can tell a tab from a space. */
function tabsInMdxText(document: Document): Range[] {
  const { text, file } = document;
  if (!text.includes('\t') || !publishingDialect(file).isMdx) return [];
  return document.nodes('text').flatMap((node) => matchRanges(document.slice(node), /(?<=^|\S)\t(?=\S)/g, node.start));
}

/** Passages that renderers read differently, so that no edit can be shown to be safe. */
export const disputedRanges = (document: Document): Range[] =>
  listsAfterCode(document).concat(
    possibleFormulas(document),
    tabsInMdxText(document),
    publishingDialect(document.file).frozenRanges?.(document) ?? [],
  );
