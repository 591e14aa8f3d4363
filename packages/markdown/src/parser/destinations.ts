import { lazyImport, type Node, walk } from '@kblint/core';
import { nativeParser } from './load.ts';
import { remarkParse } from './remark-plugins.ts';

const unified = lazyImport<typeof import('unified')>('unified');

/** Returns where the links of a text in plain Markdown lead, in order, as for a table of contents. */
export function destinationsIn(text: string): string[] {
  const root =
    nativeParser()?.(text, 0, { mdx: false, math: false }) ?? unified().unified().use(remarkParse()).parse(text);
  const nodes: Node[] = [];
  // The leaves of remark's own tree have no list of children.
  walk(root as Node, (node) => nodes.push(node) > 0 && node.children !== undefined);
  const definitions = nodes.filter((node) => node.type === 'definition').reverse();
  const urls = new Map(definitions.map(({ identifier, url }) => [identifier, url]));
  return nodes.flatMap((node) =>
    node.type === 'link' ? node.url : node.type === 'linkReference' ? (urls.get(node.identifier) ?? []) : [],
  );
}
