import { type Document, type Facts, type Link, matchAt, percentDecode } from '@kblint/core';
import type { MarkdownLinkSyntax } from '../facts/link.ts';
import { type Mask, rangeOf } from '../host-syntax/mask.ts';

const HEADING_OPTION = /(?<=^#{1,6} .{1,300}\s):id=(\S+)[ \t]*$/gm;

export function maskDocsify(mask: Mask): void {
  for (const match of mask.matches(':id=', HEADING_OPTION)) mask.raw(rangeOf(match), 'attributes', { id: match[1] });
}

const QUERY_ID = /\?id=([^\s&)"'>]+)/y;

/** `#/page` is a route in raw HTML, and `?id=x` a fragment. */
function rerouted(link: Link, text: string): Link {
  const isRoute =
    link.syntax === 'html' && link.path === '' && link.fragment?.startsWith('/') && link.fragmentStart !== undefined;
  const path = isRoute ? (link.fragment as string).replace(/\?.*/, '') : link.path;
  const pathStart = isRoute ? (link.fragmentStart as number) : link.pathStart;
  const pathEnd = isRoute ? pathStart + text.slice(pathStart, link.fragmentEnd).search(/\?|$/) : link.pathEnd;
  const syntax: MarkdownLinkSyntax = 'route';
  const routed = isRoute ? { ...link, syntax, path, pathStart, pathEnd, fragment: undefined } : link;
  const id = matchAt(QUERY_ID, text, pathEnd)?.[1];
  return id
    ? { ...routed, fragment: percentDecode(id), fragmentStart: pathEnd + 4, fragmentEnd: QUERY_ID.lastIndex }
    : routed;
}

/** A link's title holds options: `:include` embeds the file, and `:ignore` makes it a plain URL. */
export function adjustDocsifyLinks(document: Document, facts: Facts): void {
  const titles = new Map(document.nodes('link').map(({ start, title = '' }) => [start, title]));
  facts.links = facts.links.map((link) => {
    const title = titles.get(link.start) ?? '';
    if (title.includes(':include'))
      return {
        ...link,
        kind: 'include',
        partial: true,
        data: /:type=code/.test(title) || !link.path.endsWith('.md') ? 'code' : undefined,
      };
    return title.includes(':ignore') ? { ...link, optional: true } : rerouted(link, document.text);
  });
}
