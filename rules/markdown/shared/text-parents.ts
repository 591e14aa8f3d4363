import type { Document, Node } from '@kblint/core';

/** The paragraphs, headings, cells and spans whose own text matches a pattern. */
export function parentsOfText(document: Document, pattern: RegExp): Set<Node> {
  const parents = new Set<Node>();
  const texts = document.nodes('text');
  for (let index = 0; index < texts.length; index++) {
    const { value, parent } = texts[index] as (typeof texts)[number];
    if (pattern.test(value)) parents.add(parent as Node);
  }
  return parents;
}
