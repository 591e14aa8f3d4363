import { type Document, detached, type Facts } from '@kblint/core';
import { markdownLink } from '../facts/link.ts';
import { addFenceIds } from './ids.ts';

/** This fits `@fig-tides` and `@Sec-moon`. Any other word after an `@` is a citation. */
const CROSS_REFERENCE =
  /(?<![\p{L}\p{N}\\/.])@((?:sec|fig|tbl|eq|lst|thm|lem|cor|prp|cnj|def|exm|exr|sol|rem|alg|tip|nte|wrn|imp|cau)-[\p{L}\p{N}_]+(?:[-.:][\p{L}\p{N}_]+)*)/giu;
/** This fits `#| label: fig-tides` in any language's comment, and the older `{r fig-tides}`. */
const CELL_LABEL =
  /(?:^[ \t>]*(?:#|\/\/|%%|--) ?\| *(?:lst-)?label: *|`\{\w+[ ,]+(?:label *= *)?)["']?([\w.:-]+)(?![\w.:-]| *=)/gm;

/** Returns the labels of the code cells in a text. */
export const cellLabelsIn = (text: string): string[] =>
  Array.from(text.matchAll(CELL_LABEL), ([, label = '']) => label);

/** Adds the labels of Quarto's cells as anchors, and its cross-references as links to fragments. */
export function addQuartoReferences(document: Document, facts: Facts): void {
  addFenceIds(document, facts);
  for (const cell of document.nodes('code')) {
    const place = document.place({ start: cell.start, end: document.lineAt(cell.start).end });
    for (const id of cell.lang?.startsWith('{') ? cellLabelsIn(document.slice(cell)) : [])
      facts.anchors.push({ id: detached(id), kind: 'explicit', ...place });
  }
  for (const node of document.text.includes('@') ? document.nodes('text') : []) {
    for (const { 1: label = '', index } of document.slice(node).matchAll(CROSS_REFERENCE)) {
      const start = node.start + index;
      const end = start + 1 + label.length;
      const fragment = label.charAt(0).toLowerCase() + label.slice(1);
      const target = {
        path: '',
        pathStart: start,
        pathEnd: start,
        fragment,
        fragmentStart: start + 1,
        fragmentEnd: end,
      };
      facts.links.push(markdownLink(document, { start, end }, { kind: 'link', syntax: 'ref', ...target }));
    }
  }
}
