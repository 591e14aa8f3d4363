import { type Document, type Node, type NodeOf, nodesOf, type Range } from '@kblint/core';
import { type HtmlAttribute, type HtmlTag, htmlTags } from '../syntax/html.ts';

/** An opening tag in raw HTML or JSX, with the attributes whose values are known. */
export interface Element extends Range {
  name: string;
  attributes: readonly HtmlAttribute[];
}

const RAW_TEXT = /^(?:script|style|textarea)$/i;

/** A view: the tags in raw HTML, but for what only looks like one within a script or the like. */
export function liveTags(document: Document): HtmlTag[] {
  let open: HtmlTag | undefined;
  return document.view(htmlTags).filter((tag) => {
    if (open?.node === tag.node && !(tag.closing && tag.name === open.name)) return false;
    open = !tag.closing && !tag.selfClosing && RAW_TEXT.test(tag.name) ? tag : undefined;
    return true;
  });
}

export const jsxElements = (document: Document): NodeOf<'mdxJsxFlowElement' | 'mdxJsxTextElement'>[] =>
  nodesOf(document, 'mdxJsxFlowElement', 'mdxJsxTextElement');

/** Returns the range of an element's opening tag, which is all of one that has no children. */
export const openingTagOf = ({ start, end, children }: Node): Range => ({ start, end: children[0]?.start ?? end });

function fromJsx(document: Document, node: NodeOf<'mdxJsxFlowElement' | 'mdxJsxTextElement'>): Element {
  const { start, end } = openingTagOf(node);
  const attributes: HtmlAttribute[] = [];
  for (const match of document.slice({ start, end }).matchAll(/\s([\w:-]+)=(?:"([^"]*)"|'([^']*)')/g)) {
    const [whole, name = '', double, value = double ?? ''] = match;
    if (typeof node.attributes[name] !== 'string') continue;
    const valueEnd = start + match.index + whole.length - 1;
    attributes.push({ start: valueEnd - value.length, end: valueEnd, name: name.toLowerCase(), value });
  }
  return { start, end, name: node.name ?? '', attributes };
}

/** A view. HTML names are in lower case, so a capital marks a JSX component. */
export function elementsOf(document: Document): Element[] {
  const tags = document.nodes('html').length > 0 ? document.view(liveTags) : [];
  return tags
    .filter(({ closing }) => !closing)
    .map(({ start, end, name, attributes }): Element => ({ start, end, name: name.toLowerCase(), attributes }))
    .concat(jsxElements(document).map((node) => fromJsx(document, node)));
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' }));

/** Undoes the character references that URLs and ids are written with. */
export const decodeEntities = (text: string): string =>
  text.replace(/&(?:#(\d{1,6}|x[\dA-Fa-f]{1,5})|(\w+));/g, (whole, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name) ?? whole),
  );

/** The names of the JSX or Vue components on a page. */
export const componentsOf = (document: Document): string[] =>
  [...jsxElements(document), ...document.view(liveTags)].flatMap(({ name = '' }) =>
    /^[A-Z]|-/.test(name) ? name : [],
  );
