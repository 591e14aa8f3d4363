import type { Document, Facts } from '@kblint/core';
import { isLocal, isTemplated, markdownLink, urlTarget } from '../facts/link.ts';
import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';

type IdReader = (match: RegExpExecArray) => string | undefined;

/** Lines that open or close a container, and other directives of one line. The pattern matches just the directive. */
export function maskLines(mask: Mask, hint: string, pattern: RegExp, name: string, idIn?: IdReader): void {
  for (const match of mask.matches(hint, pattern)) {
    const range = rangeOf(match);
    if (isAlone(mask.text, range)) mask.raw(range, name, { shape: 'block', id: idIn?.(match) });
  }
}

const COLON_FENCE = /:::(?:.*\S)?/gm;
const CONTAINER_ID = /\{(?:[^{}]*\s)?#([^\s{}]+)[^{}]*\}$/;

export const maskColonFences = (mask: Mask): void =>
  maskLines(mask, ':::', COLON_FENCE, 'fence', ([fence]) => CONTAINER_ID.exec(fence)?.[1]);

/** This fits a code span, which holds no link, and `[text](destination` with its end or title. */
const CODE_OR_LINK = /(`+).*?\1|(?<!\\)(!?)\[[^[\]]*\]\(([^\s()<>]+)(?:\s+"[^"]*")?\)/dg;

/** Adds the links in the titles of containers, as in `::: tip See [oars](oars.md)`. The line itself stays opaque. */
export function addFenceTitleLinks(document: Document, facts: Facts): void {
  for (const fence of document.nodes('raw')) {
    if (fence.name !== 'fence') continue;
    for (const match of fence.value.matchAll(CODE_OR_LINK)) {
      const [whole, , bang, url] = match;
      if (!url || !isLocal(url) || isTemplated(url)) continue;
      const start = fence.start + match.index;
      const target = urlTarget(url, url, fence.start + (match.indices?.[3]?.[0] ?? 0));
      const draft = { kind: bang ? 'image' : 'link', syntax: 'inline', ...target } as const;
      facts.links.push(markdownLink(document, { start, end: start + whole.length }, draft));
    }
  }
}
