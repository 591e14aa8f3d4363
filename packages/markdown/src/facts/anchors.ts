import {
  type Anchor,
  type Document,
  detached,
  type Facts,
  type Identifier,
  type NodeOf,
  type Range,
  textOf,
} from '@kblint/core';
import { marksOf } from '../host-syntax/mask.ts';
import { decodeEntities, elementsOf, liveTags } from './elements.ts';
import { isTemplated } from './link.ts';
import { GITHUB_SLUGS, Slugger } from './slugs.ts';

export interface MarkdownAnchor extends Anchor {
  /** A heading's id is its author's, and no slug. */
  explicit?: boolean;
  /** Other fragments that reach it. */
  aliases?: string[];
}

interface Heading extends Range {
  depth: number;
  /** As rendered, with the spaces that an image or tag leaves at either end. */
  text: string;
  source: string;
  id?: string;
}

function markdownHeading(document: Document, node: NodeOf<'heading'>): Heading {
  const { start, end, depth, id, children } = node;
  const [first] = children;
  const text = children.length === 1 && first?.type === 'text' ? first.value : textOf(node);
  const source = first ? document.text.slice(first.start, children.at(-1)?.end) : '';
  return { start, end, depth, id, text, source };
}

function htmlHeadings(document: Document): Heading[] {
  const headings: Heading[] = [];
  let open: Range | undefined;
  for (const tag of document.view(liveTags)) {
    if (!/^h[1-6]$/i.test(tag.name)) continue;
    if (tag.closing && open) {
      const source = document.text.slice(open.end, tag.start);
      const text = decodeEntities(source.replace(/<[^<>]*>/g, '')).replace(/&\w+;/g, '');
      headings.push({ start: open.start, end: tag.end, depth: Number(tag.name[1]), text: text.trim(), source: text });
    }
    open = tag.closing ? undefined : tag;
  }
  return headings;
}

/** The ids that the author wrote, apart from those of headings. */
function explicitIds(document: Document): (Range & { id: string; unique: boolean })[] {
  const ids = marksOf(document).flatMap(({ start, end, id }) => (id ? { start, end, id, unique: true } : []));
  // GitHub's script scrolls to any element of that name, and a browser only to an `<a>`.
  const isOnGitHub = (document.file.syntax?.ids ?? GITHUB_SLUGS) === GITHUB_SLUGS;
  for (const { start, end, name, attributes } of document.view(elementsOf)) {
    const named = attributes.filter((each) => each.name === 'id' || (each.name === 'name' && name === 'a'));
    for (const { value } of isOnGitHub && name !== 'a' ? attributes.filter((each) => each.name === 'name') : [])
      if (value) ids.push({ start, end, id: decodeEntities(value), unique: false });
    for (const id of new Set(named.map(({ value }) => decodeEntities(value)))) {
      if (id) ids.push({ start, end, id, unique: /^[a-z]/.test(name) && !isTemplated(id) });
    }
  }
  return ids;
}

/** A view: the slugs of headings that are plain text. Most fragments are among them, and they cost little to make. */
export function plainHeadingSlugs(document: Document): Set<string> {
  const slugs = document.file.syntax?.ids ?? GITHUB_SLUGS;
  const found = new Set<string>();
  for (const { children, id } of document.nodes('heading')) {
    const only = children[0];
    if (!id && children.length === 1 && only?.type === 'text') found.add(slugs.slug(only.value, document.slice(only)));
  }
  return found;
}

export function anchorsOf(document: Document): Pick<Facts, 'anchors' | 'ids'> {
  const slugs = document.file.syntax?.ids ?? GITHUB_SLUGS;
  const slugger = new Slugger(slugs);
  const headings = document.nodes('heading').map((node) => markdownHeading(document, node));
  const inHtml = slugs.htmlHeadings && document.nodes('html').length > 0 ? htmlHeadings(document) : [];
  const anchors: MarkdownAnchor[] = [];
  const ids: Identifier[] = [];
  for (const { unique, id, ...range } of explicitIds(document)) {
    const place = document.place(range);
    const isBlock = id.startsWith('^');
    anchors.push({ id: detached(id), kind: isBlock ? 'block' : 'explicit', ...place });
    if (unique) ids.push({ id: detached(id), scope: 'file', kind: isBlock ? 'block id' : 'id', ...place });
  }
  if (slugs.reservesIds) for (const { id } of [...anchors, ...headings]) if (id) slugger.reserve(id);
  for (const heading of inHtml.length > 0 ? headings.concat(inHtml).sort((a, b) => a.start - b.start) : headings) {
    const { start, end, line, column, endLine, endColumn } = document.place(heading);
    const { text, source, depth } = heading;
    const id = detached(heading.id ?? slugger.next(text, source));
    const title = detached(text.replace(/\s+/g, ' ').trim());
    const anchor: MarkdownAnchor = { start, end, line, column, endLine, endColumn, id, kind: 'heading', title, depth };
    anchors.push(anchor);
    if (heading.id) {
      anchor.explicit = true;
      ids.push({ start, end, line, column, endLine, endColumn, id, scope: 'file', kind: 'id' });
    } else {
      // Hosts that slug the finished HTML take in the number of a footnote.
      const footnote = source.endsWith(']') ? /\[\^(\d+)\]$/.exec(source)?.[1] : undefined;
      const aliases = (slugs.aliases?.(text, source) ?? []).concat(footnote ? slugs.slug(text + footnote, source) : []);
      if (aliases.some((alias) => alias !== id)) anchor.aliases = [...new Set(aliases)].map(detached);
    }
  }
  return { anchors, ids };
}
