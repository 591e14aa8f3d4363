import { closest, type Document, type Edit, type Link, lazyImport, type NodeOf, nodesOf } from '@kblint/core';
import { dialectOf } from './dialects/index.ts';
import { labelEnd } from './facts/destination.ts';

const unified = lazyImport<typeof import('unified')>('unified');
const remarkStringify = lazyImport<typeof import('remark-stringify')>('remark-stringify');

/** Text that needs no escape, and so no library. */
const PLAIN = /^[\p{L}\p{N} ,.:;'’"?()/+-]*$/u;

/** `text` as it must be written between a link's brackets, with GFM, math, MDX and templates in mind. */
export function escapeText(text: string, inTable = false): string {
  if (PLAIN.test(text)) return text;
  const unsafe = Array.from(inTable ? '~${|' : '~${', (character) => ({ character, inConstruct: 'phrasing' as const }));
  const link = { type: 'link' as const, url: '', children: [{ type: 'text' as const, value: text }] };
  const written = unified()
    .unified()
    .use(remarkStringify().default, { unsafe, resourceLink: true })
    .stringify({ type: 'root', children: [{ type: 'paragraph', children: [link] }] });
  return written.slice(1, written.lastIndexOf(']('));
}

/** A view: the nodes that can show a text, by their start. */
const linkNodes = (document: Document) =>
  new Map(nodesOf(document, 'link', 'linkReference', 'wikiLink').map((node) => [node.start, node]));

function aliasEdits(document: Document, node: NodeOf<'wikiLink'>, text: string, inTable: boolean): Edit[] | undefined {
  if (node.embed || dialectOf(document.file).wikiAliases === false || /[[\]|`]/.test(text)) return undefined;
  const end = node.end - 2;
  if (node.alias !== undefined) return [{ start: end - node.alias.length, end, text }];
  return text === node.target && !node.fragment ? [] : [{ start: end, end, text: `${inTable ? '\\|' : '|'}${text}` }];
}

export function linkText(document: Document, link: Link, wanted: string): Edit[] | undefined {
  const node = document.view(linkNodes).get(link.start);
  if (!node) return undefined;
  const text = wanted.replace(/\s*\n\s*/g, ' ');
  const inTable = closest(node, 'tableCell') !== undefined;
  if (node.type === 'wikiLink') return aliasEdits(document, node, text, inTable);
  if (node.type !== 'link' && !(node.type === 'linkReference' && node.referenceType === 'full')) return undefined;
  return [{ start: node.start + 1, end: labelEnd(document.text, node), text: escapeText(text, inTable) }];
}
