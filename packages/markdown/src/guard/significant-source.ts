import type { Document } from '@kblint/core';
import { dialectOf } from '../dialects/index.ts';
import { jsxElements, openingTagOf } from '../facts/elements.ts';

/** White space in the script of an attribute may be text. */
const attributeScripts = (document: Document) =>
  jsxElements(document).map((node) => {
    const tag = document.slice(openingTagOf(node));
    return tag.slice(Math.max(0, tag.indexOf('{')), tag.lastIndexOf('}') + 1);
  });

const underscoresInHeadings = (document: Document) =>
  document.nodes('heading').map((heading) => {
    const source = document.slice(heading);
    return source.includes('_') ? source.replace(/\W/g, '') : '';
  });

/** A view: the source that shows on the page though the tree does not hold it. */
export const significantSource = (document: Document): string =>
  attributeScripts(document)
    .concat(dialectOf(document.file).idsFromSource ? underscoresInHeadings(document) : [])
    .join('');
