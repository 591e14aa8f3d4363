import { type Document, matchAt, type NodeOf, type Range } from '@kblint/core';

/** The range is the value's, without its quotes. */
export interface HtmlAttribute extends Range {
  /** In lower case. */
  name: string;
  value: string;
}

export interface HtmlTag extends Range {
  /** As written. */
  name: string;
  closing: boolean;
  selfClosing: boolean;
  attributes: HtmlAttribute[];
  node: NodeOf<'html'>;
}

const OPENING = /<(?:!--|(\/?)([A-Za-z][A-Za-z\d-]*))/g;
const ATTRIBUTE = /\s+([A-Za-z_:@][\w.:-]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'=<>`]+)))?/y;
const CLOSING = /\s*(\/?)>/y;

function readTag(source: string, opening: RegExpExecArray, node: NodeOf<'html'>): HtmlTag | undefined {
  const attributes: HtmlAttribute[] = [];
  let at = opening.index + opening[0].length;
  for (let match = matchAt(ATTRIBUTE, source, at); match; match = ATTRIBUTE.exec(source)) {
    at = ATTRIBUTE.lastIndex;
    const quoted = match[2] ?? match[3];
    const value = quoted ?? match[4] ?? '';
    const end = node.start + at - (quoted === undefined ? 0 : 1);
    attributes.push({ start: end - value.length, end, name: (match[1] as string).toLowerCase(), value });
  }
  const closing = matchAt(CLOSING, source, at);
  if (!closing) return undefined;
  return {
    start: node.start + opening.index,
    end: node.start + CLOSING.lastIndex,
    name: opening[2] as string,
    closing: opening[1] === '/',
    selfClosing: closing[1] === '/',
    attributes,
    node,
  };
}

/** A node's source with the quote markers of its later lines blanked, so that offsets still hold. */
function unquoted(document: Document, node: NodeOf<'html'>): string {
  const source = document.slice(node);
  if (source.length === node.value.length || !source.includes('\n')) return source;
  const values = node.value.split('\n');
  return source
    .split('\n')
    .map((line, index) => (index === 0 ? line : (values[index] ?? line).trimStart().padStart(line.length)))
    .join('\n');
}

/** A view: every tag in raw HTML, outside comments. */
export function htmlTags(document: Document): HtmlTag[] {
  const tags: HtmlTag[] = [];
  for (const node of document.nodes('html')) {
    const source = unquoted(document, node);
    OPENING.lastIndex = 0;
    for (let opening = OPENING.exec(source); opening; opening = OPENING.exec(source)) {
      if (opening[2] === undefined) {
        const close = source.indexOf('-->', opening.index + 2);
        if (close < 0) break;
        OPENING.lastIndex = close + 3;
        continue;
      }
      const tag = readTag(source, opening, node);
      if (!tag) continue;
      tags.push(tag);
      OPENING.lastIndex = tag.end - node.start;
    }
  }
  return tags;
}

export const attributeOf = (tag: HtmlTag, name: string): HtmlAttribute | undefined =>
  tag.attributes.find((attribute) => attribute.name === name);
