import type { Document } from '@kblint/core';
import { dialectOf } from '../dialects/index.ts';

/** White space in the script of an attribute may be text. */
const attributeScripts = (document: Document) =>
  [...document.nodes('mdxJsxFlowElement'), ...document.nodes('mdxJsxTextElement')].map(({ start, end, children }) => {
    const tag = document.text.slice(start, children[0]?.start ?? end);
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
