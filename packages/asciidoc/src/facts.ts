import { type Anchor, type Document, type Facts, type Link, textOf } from '@kblint/core';
import { Attributes } from './book/attributes.ts';
import { type Event, type Script, tagMarkersIn } from './events.ts';
import { generateId, IdCounter } from './ids.ts';
import { linkOf } from './link-facts.ts';
import { scanOf } from './parse.ts';
import { delimiterOf } from './scan/grammar.ts';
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
    const anchor = anchors.push({ id: node.id ?? '', kind: 'heading', title: text, depth: node.depth, ...place }) - 1;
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
  for (const { id, reftext, swallowed, tentative, ...range } of scan.ids) {
    const place = document.place(range);
    const anchor = titleAnchors.get(range.start) ?? anchors.push({ id, kind: 'explicit', ...place }) - 1;
    events.push({ type: 'id', start: place.start, line: place.line, anchor, place, id, reftext, swallowed, tentative });
  }
}

const VERBATIM_KINDS = new Set(['listing', 'literal', 'fenced', 'passthrough', 'comment']);

/** If the file leaves a block open, its delimiters may pair up otherwise once other files' come between. */
function addDelimiters(document: Document, events: Event[]): void {
  if (!document.problems.some(({ kind }) => kind === 'unterminated')) return;
  const { length } = document.text.trimEnd();
  for (const { start, end, number, block, text: written } of document.lines) {
    const text = written.trimEnd();
    const { kind, closer } = (block?.type !== 'heading' && delimiterOf(text)) || {};
    if (!kind || !closer) continue;
    const content = kind === 'table' ? 'cells' : VERBATIM_KINDS.has(kind) ? 'verbatim' : 'blocks';
    events.push({ type: 'delimiter', start, line: number, text, closer, content, endsFile: end >= length });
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
    else if (event.type === 'endif' && !event.unpaired) conditionals--;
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
  const events: Event[] = scan.instructions.map((each) => ({ line: document.source.lineAt(each.start), ...each }));
  for (const macro of scan.macros) {
    const link = linkOf(document, macro, links.length);
    const { start, line } = document.place(macro);
    if (link) events.push({ type: 'link', start, line, link: links.push(link) - 1 });
    else if (macro.syntax === 'include' && !macro.verbatim)
      events.push({ type: 'remote', start, line, target: scan.slice(macro.target) });
  }
  addAnchors(document, anchors, events);
  addDelimiters(document, events);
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
