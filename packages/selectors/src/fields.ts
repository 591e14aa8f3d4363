import { type Document, isVerbatim, type Node, type NodeOf, type Range, textOf, walk } from '@kblint/core';
import { definitionOf, type SectionElement } from './elements.ts';

/** A piece of text that a matcher sees, and the range of the source in which it is written. */
export interface Field extends Range {
  value: string;
}

/** Fields that are read as one text, as the words of a paragraph are. */
export type Run = readonly Field[];

const field = ({ start, end }: Range, value: string): Field => ({ start, end, value });

function ownField(node: Node): Field | undefined {
  switch (node.type) {
    case 'text':
    case 'inlineCode':
    case 'inlineMath':
    case 'html':
      return field(node, node.value);
    case 'image':
    case 'imageReference':
      return field(node, node.alt);
    case 'footnoteReference':
      return field(node, `[^${node.label}]`);
    case 'wikiLink':
    case 'tag':
    case 'break':
      return node.children.length > 0 ? undefined : field(node, textOf(node));
    default:
      return undefined;
  }
}

/** A node's text without its markup. */
export function inlineRun(root: Node | undefined): Run {
  const fields: Field[] = [];
  if (!root) return fields;
  walk(root, (node) => {
    if (node.type === 'paragraph' && fields.length > 0)
      fields.push({ start: node.start, end: node.start, value: '\n' });
    const own = ownField(node);
    if (own) fields.push(own);
  });
  return fields;
}

const HOLDS_TEXT: ReadonlySet<string> = new Set(['paragraph', 'heading', 'tableCell', 'html', 'property']);

/** The text of each paragraph, heading, cell and HTML block in some nodes. */
export function blockRuns(roots: readonly Node[]): Run[] {
  const runs: Run[] = [];
  for (const root of roots) {
    walk(root, (node) => {
      if (!HOLDS_TEXT.has(node.type)) return !isVerbatim(node);
      runs.push(inlineRun(node));
      return false;
    });
  }
  return runs;
}

export function titleRun(element: SectionElement): Run {
  const { heading, title } = element.section;
  const shown = heading ?? element.blocks.find((block) => block.type === 'heading' && textOf(block) === title);
  return shown ? inlineRun(shown) : [field(element, title)];
}

export function urlRun(document: Document, link: Node): Run {
  if (link.type === 'wikiLink') return [field(link, link.fragment ? `${link.target}#${link.fragment}` : link.target)];
  const holder = definitionOf(document, link) ?? link;
  if (!('url' in holder)) return [];
  // The text before it may be the same as the URL.
  const start = holder.start + Math.max(0, document.slice(holder).lastIndexOf(holder.url));
  return [field({ start, end: holder.end }, holder.url)];
}

const firstLineEnd = ({ text }: Document, { start, end }: Range) =>
  start + (text.slice(start, end).indexOf('\n') + 1 || end - start);

/** The language is named on the block's first line, or on a line of attributes above it or above its title. */
export function languageField(document: Document, code: NodeOf<'code'>): Field {
  const { lang = '', line: first } = code;
  const above = [first - 1, first - 2].map((number) => document.line(number));
  const places = [{ start: code.start, end: firstLineEnd(document, code) }].concat(
    above.flatMap((line) => (line?.block?.type === 'raw' ? line : [])),
  );
  for (const place of places) {
    const start = place.start + document.slice(place).indexOf(lang);
    if (start >= place.start) return field({ start, end: start + lang.length }, lang);
  }
  return field({ start: code.start, end: code.start }, lang);
}

/** The content of a code block or of front matter. */
export function literalRun(document: Document, node: NodeOf<'code' | 'yaml' | 'toml' | 'json'>): Run {
  const fenced = node.type === 'code' ? node.fenced : node.type !== 'json';
  return [field({ start: fenced ? firstLineEnd(document, node) : node.start, end: node.end }, node.value)];
}
