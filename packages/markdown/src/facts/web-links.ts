import { type Document, isWebAddress, nodesOf, type WebLink } from '@kblint/core';
import { dialectOf } from '../dialects/index.ts';
import { codeSamples } from '../templates/samples.ts';
import { destinationOf, type Resource } from './destination.ts';
import { decodeEntities } from './elements.ts';
import { urlsInElements } from './links.ts';

function fromNode({ text }: Document, node: Resource): WebLink {
  const { url, start, end } = node;
  if (node.type !== 'link' || text[start] === '[') return { ...destinationOf(text, node), url };
  if (text[start] === '<') return { start: start + 1, end: end - 1, url };
  // A bare address ends where a placeholder starts.
  return { start, end, url: url + (/^(?:<[\w-]+>|\.{3})/.exec(text.slice(end, end + 40))?.[0] ?? '') };
}

/** Only one definition of a label is used, and only if something refers to it. */
function usedDefinitions(document: Document): Resource[] {
  const references = nodesOf(document, 'linkReference', 'imageReference');
  const labels = new Set(references.map(({ identifier }) => identifier));
  const all = document.nodes('definition');
  const inOrder = dialectOf(document.file).lastDefinitionWins ? all.toReversed() : all;
  return inOrder.filter(({ identifier }) => labels.delete(identifier));
}

/** The links and images that lead to the web, in no order. */
export function markdownWebLinks(document: Document): WebLink[] {
  const nodes = [...document.nodes('link'), ...document.nodes('image'), ...usedDefinitions(document)];
  const links = nodes.filter(({ url }) => isWebAddress(url)).map((node) => fromNode(document, node));
  for (const { written, start, optional, element } of urlsInElements(document, isWebAddress)) {
    // A `link` may name a host only to have the browser connect to it early.
    if (optional || /\brel=["']?(?:preconnect|dns-prefetch)/.test(document.slice(element))) continue;
    links.push({ start, end: start + written.length, url: decodeEntities(written) });
  }
  const samples = codeSamples(document.text);
  return samples ? links.filter((link) => !samples.contains(link)) : links;
}
