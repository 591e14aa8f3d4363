import { CONTAINER_TYPES, type Node, walk } from '@kblint/core';
import type { Mark } from './mask.ts';

/** Included text may supply the levels between two headings, so the one after it is compared with none. */
export function rebaseHeadings(root: Node, marks: readonly Mark[]): void {
  const includes = marks.filter(({ link, inCode }) => link?.kind === 'include' && link.data !== 'code' && !inCode);
  if (includes.length === 0) return;
  let passed = 0;
  walk(root, (node) => {
    for (; node.type === 'heading' && (includes[passed]?.start ?? Infinity) < node.start; passed++) node.rebased = true;
    return CONTAINER_TYPES.has(node.type);
  });
}
