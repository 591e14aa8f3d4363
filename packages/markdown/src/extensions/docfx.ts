import type { Document, Facts } from '@kblint/core';
import { markdownLink, plainTarget } from '../facts/link.ts';
import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';

const TAB = /^#{1,6} +\[[^\]\n]*\]\(#tab\/[^()\n]*\)[ \t]*$/gm;
const INCLUDE = /(\[!(include|code[\w#+-]*)\s*\[[^\]\n]*\]\()([^\s()#?]+)[^()\n]*\)\s*\]/gi;

export function maskDocfx(mask: Mask): void {
  for (const match of mask.matches('(#tab/', TAB)) mask.raw(rangeOf(match), 'tab', { shape: 'block' });
  for (const match of mask.matches('[!', INCLUDE)) {
    const [, opening = '', name = '', path = ''] = match;
    const range = rangeOf(match);
    const isCode = name.toLowerCase() !== 'include';
    const target = plainTarget(path, range.start + opening.length);
    const link = {
      kind: 'include',
      syntax: 'include',
      ...target,
      partial: isCode,
      data: isCode ? 'code' : undefined,
    } as const;
    mask.raw(range, 'include', { shape: isAlone(mask.text, range) ? 'block' : 'word', link });
  }
}

/** `<xref:uid>` and `[text](xref:uid)`. */
export function addCrossReferences(document: Document, facts: Facts): void {
  for (const node of document.nodes('link')) {
    const uid = /^xref:([^?#]+)/.exec(node.url)?.[1];
    const at = uid ? document.slice(node).lastIndexOf(`xref:${uid}`) : -1;
    if (uid && at >= 0)
      facts.links.push(
        markdownLink(document, node, { kind: 'link', syntax: 'uid', ...plainTarget(uid, node.start + at + 5) }),
      );
  }
}
