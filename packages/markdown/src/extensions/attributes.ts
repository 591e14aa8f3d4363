import { matchAt } from '@kblint/core';
import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';

const BRACES = /(?<![\\{$])\{([^{}\n`$|]+)\}/g;
const ATTRIBUTES = /^(?::|[ \t]*(?:[#.][\p{L}\w-]|[\w-]+=))/u;
const ID = /(?:^:?|\s)(?:#([^\s"']+)|id=["']?([^\s"']+))/;
const LINE_END = /[ \t#]*$/my;

/** The id that an attribute list sets. A `#` within the quoted value of another attribute is a part of that. */
export function idIn(attributes: string): string | undefined {
  const [, short, id = short] = ID.exec(attributes.replace(/(?<!\bid)=(?:"[^"]*"|'[^']*')/g, '')) ?? [];
  return id;
}

/** Attribute lists such as `{: #id .class }`: anywhere, or only where they end a line, as on a heading. */
export function maskAttributes(mask: Mask, where: 'anywhere' | 'line-end'): void {
  for (const match of mask.matches('{', BRACES)) {
    const [, content = ''] = match;
    const range = rangeOf(match);
    if (!ATTRIBUTES.test(content) || (where === 'line-end' && !matchAt(LINE_END, mask.text, range.end))) continue;
    const id = idIn(content);
    mask.raw(range, 'attributes', { id, shape: isAlone(mask.text, range) ? 'block' : 'word' });
  }
}

/** `[](){#id}` is an anchor, and no empty link. */
export function maskEmptyAnchors(mask: Mask): void {
  for (const match of mask.matches('[](){', /\[\]\(\)(?=\{)/g)) mask.raw(rangeOf(match), 'anchor');
}

const HEADING_ID = /(?<!\\)(?:\{#([^\s{}]+)\}|\{\/\* ?#([^\s*]+) ?\*\/\}|<!-- ?#([^\s>]+?) ?-->)(?=[ \t#]*$)/gm;

/** `{#id}` is no JavaScript, so MDX would stop at it, but the hosts that use MDX take it out first. */
export function maskMdxHeadingIds(mask: Mask): void {
  for (const match of /\{#|\{\/\* ?#|<!-- ?#/.test(mask.text) ? mask.matches('#', HEADING_ID) : []) {
    const range = rangeOf(match);
    if (!isAlone(mask.text, range)) mask.raw(range, 'attributes', { id: match[1] ?? match[2] ?? match[3] });
  }
}
