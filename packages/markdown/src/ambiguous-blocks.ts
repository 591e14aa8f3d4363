import { CONTAINER_TYPES, type Document, type Node, type Range } from '@kblint/core';

const isIndentedCode = (node: Node | undefined) => node?.type === 'code' && !node.fenced;
const startsPastOne = (node: Node) => node.type === 'list' && node.ordered && node.firstNumber !== 1;

/**
 * Blocks that renderers read differently, so that no edit can be shown to be safe. After indented code, `3.` opens a
 * list on GitHub, and is text in MDX and all else that is built on micromark.
 */
export function disputedBlocks(document: Document): Range[] {
  if (!document.nodes('code').some(isIndentedCode)) return [];
  return [...CONTAINER_TYPES]
    .flatMap((type) => document.nodes(type))
    .flatMap(({ children }) =>
      children.filter((block, index) => startsPastOne(block) && isIndentedCode(children[index - 1])),
    );
}
