import { asciidocWebLinks } from '@kblint/asciidoc';
import { byPosition, type Document, isWebAddress, nodesOf, type WebLink } from '@kblint/core';
import { markdownWebLinks } from '@kblint/markdown';

/** For Xi, and for the language of a plugin. */
function fromNodes(document: Document): WebLink[] {
  return nodesOf(document, 'link', 'image').flatMap(({ url, start, end }) => {
    if (!isWebAddress(url)) return [];
    const at = document.slice({ start, end }).lastIndexOf(url);
    return at < 0 ? { url, start, end, isComputed: true } : { url, start: start + at, end: start + at + url.length };
  });
}

const FINDERS = new Map([
  ['markdown', markdownWebLinks],
  ['iatf', markdownWebLinks],
  ['asciidoc', asciidocWebLinks],
]);

/** In order. An address that holds some of the host's own syntax is not the one that readers get. */
export const webLinksOf = (document: Document): WebLink[] =>
  (FINDERS.get(document.language.name) ?? fromNodes)(document)
    .filter((link) => !document.opaque.overlaps(link))
    .sort(byPosition);
