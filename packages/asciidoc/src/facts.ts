import { type Anchor, type Document, type Facts, type Link, textOf } from '@kblint/core';
import { Attributes } from './book/attributes.ts';
import { type Event, type Script, tagMarkersIn } from './events.ts';
import { generateId, IdCounter } from './ids.ts';
import { linkOf } from './link-facts.ts';
import { scanOf } from './parse.ts';
import type { Title } from './scan/scan.ts';

function roleOf(document: Document, { node, isDocumentTitle }: Title) {
  if (node.discrete) return 'discrete';
  if (isDocumentTitle) return 'document';
  return scanOf(document).metadata.get(node)?.style ? 'special' : 'section';
}

/** Adds an anchor and an event for each title and each explicit id. A title and its id share one anchor. */
function addAnchors(document: Document, anchors: Anchor[], events: Event[]): void {
  const scan = scanOf(document);
  const titleAnchors = new Map<number, number>();
  for (const title of scan.titles) {
    const { node } = title;
    const place = document.place(node);
    const text = textOf(node).trim();
    const anchor = anchors.push({ ...place, id: node.id ?? '', kind: 'heading', title: text, depth: node.depth }) - 1;
    titleAnchors.set(scan.metadata.get(node)?.id?.start ?? -1, anchor);
    const html = scan.sections?.get(node.start) ?? text;
    const facts = { source: scan.slice(title.text), html, hasId: node.id !== undefined, rebased: node.rebased };
    events.push({
      type: 'title',
      start: place.start,
      line: place.line,
      anchor,
      role: roleOf(document, title),
      ...facts,
    });
  }
  for (const { id, reftext, swallowed, ...range } of scan.ids) {
    const place = document.place(range);
    const anchor = titleAnchors.get(range.start) ?? anchors.push({ ...place, id, kind: 'explicit' }) - 1;
    events.push({ type: 'id', start: place.start, line: place.line, anchor, place, id, reftext, swallowed });
  }
}

/** Gives the anchors the ids and titles that they have as far as this file's own attributes go. */
function nameAnchors(anchors: readonly Anchor[], events: readonly Event[]): void {
  const attributes = new Attributes();
  const taken = new Set<string>();
  const counter = new IdCounter(taken);
  let conditionals = 0;
  for (const event of events) {
    if (event.type === 'if') conditionals++;
    else if (event.type === 'endif') conditionals--;
    else if (event.type === 'set' && conditionals === 0) attributes.set(event.name, event.value);
    if (event.type !== 'title' && event.type !== 'id') continue;
    const anchor = anchors[event.anchor] as Anchor;
    if (event.type === 'id') anchor.id = attributes.expand(event.id).text;
    else {
      const style = attributes.idStyle();
      anchor.title = attributes.expand(anchor.title ?? '').text;
      if (!event.hasId) anchor.id = counter.unique(generateId(attributes.expand(event.html).text, style), style);
      if (event.role === 'document') continue;
    }
    taken.add(anchor.id);
  }
}

export function asciidocFacts(document: Document): Partial<Facts> {
  const scan = scanOf(document);
  const anchors: Anchor[] = [];
  const links: Link[] = [];
  const events: Event[] = scan.instructions.map((each) => ({ ...each, line: document.source.lineAt(each.start) }));
  for (const macro of scan.macros) {
    const link = linkOf(document, macro, links.length);
    const { start, line } = document.place(macro);
    if (link) events.push({ type: 'link', start, line, link: links.push(link) - 1 });
    else if (macro.syntax === 'include' && !macro.verbatim) events.push({ type: 'remote', start, line });
  }
  addAnchors(document, anchors, events);
  events.sort((a, b) => a.start - b.start);
  nameAnchors(anchors, events);

  const { frontmatter } = document;
  const keywords = events.findLast((event) => event.type === 'set' && /^(?:keywords|(?:page-)?tags)$/.test(event.name));
  const tags = (keywords?.type === 'set' && keywords.value?.split(',').map((tag) => tag.trim())) || [];
  const title = scan.titles[0]?.isDocumentTitle ? anchors[0]?.title : frontmatter?.title;
  const script: Script = { events, tags: tagMarkersIn(document.text) };
  return {
    title: typeof title === 'string' ? title : undefined,
    anchors,
    links,
    tags: tags.filter(Boolean),
    frontmatter,
    data: { asciidoc: script },
  };
}
