import type { Document, Link, Range } from '@kblint/core';
import type { LinkData } from './events.ts';
import { optionsOf, parseAttributeList } from './scan/attribute-list.ts';
import type { Macro } from './scan/scan.ts';

const KINDS = {
  xref: 'link',
  shorthand: 'link',
  link: 'link',
  image: 'image',
  media: 'embed',
  include: 'include',
} as const;

export const isUrl = (target: string): boolean => /^(?:[a-z][a-z\d.+-]+:\/\/|\/\/|data:|mailto:)/i.test(target);

/** A target without the passthrough marks that protect its spaces and underscores. */
export function unwrapped(document: Document, { start, end }: Range): Range {
  const text = document.slice({ start, end });
  const opening = /^(?:\+{1,3}|\$\$|pass:[a-z,]*\[)/.exec(text)?.[0] ?? '';
  const closing = opening.endsWith('[') ? ']' : opening;
  const isWrapped = text.length > opening.length + closing.length && text.endsWith(closing);
  return isWrapped ? { start: start + opening.length, end: end - closing.length } : { start, end };
}

/** Where the path ends, and where the fragment starts if there is one. */
export function splitTarget(syntax: string, target: string): [pathEnd: number, fragmentStart?: number] {
  if (syntax === 'include') return [target.length];
  const isReference = syntax === 'xref' || syntax === 'shorthand';
  const hash = target.search(/(?<!&)#/);
  if (!isReference) return [target.search(/[?#]|$/), hash >= 0 && syntax === 'link' ? hash + 1 : undefined];
  if (hash >= 0) return [hash, hash + 1];
  return syntax === 'xref' && /\.[^./]*$|\$/.test(target) ? [target.length] : [0, 0];
}

/** The fact for a macro, unless it points at a URL. */
export function linkOf(document: Document, macro: Macro, index: number): Link | undefined {
  const { syntax, label } = macro;
  const range = unwrapped(document, macro.target);
  const target = document.slice(range);
  if (isUrl(target) || (syntax === 'link' && /^[a-z][a-z\d.+-]+:/i.test(target))) return undefined;
  // A video on a streaming site is named by an id.
  if (syntax === 'media' && !target.includes('.')) return undefined;
  const [pathEnd, fragmentStart] = splitTarget(syntax, target);
  const data: LinkData = { index };
  const link: Link = {
    kind: KINDS[syntax],
    syntax,
    path: target.slice(0, pathEnd),
    pathStart: range.start,
    pathEnd: range.start + pathEnd,
    data,
    ...document.place(macro),
  };
  if (fragmentStart !== undefined && fragmentStart < target.length) {
    link.fragment = target.slice(fragmentStart).replace(/\s+/g, ' ');
    link.fragmentStart = range.start + fragmentStart;
    link.fragmentEnd = range.end;
  }
  if (syntax === 'include' && label) {
    data.attributes = document.slice(label);
    data.verbatim = macro.verbatim;
    const list = parseAttributeList(data.attributes);
    if (optionsOf(list).includes('optional')) link.optional = true;
    if (['tag', 'tags', 'lines'].some((name) => list.named.has(name))) link.partial = true;
  } else if (link.kind === 'link' && link.path !== '' && isAloneInParagraph(document, macro)) link.block = true;
  return link;
}

function isAloneInParagraph(document: Document, { start, end }: Range): boolean {
  const { block } = document.lineAt(start);
  return block?.type === 'paragraph' && block.parent?.type === 'root' && block.start === start && block.end === end;
}
