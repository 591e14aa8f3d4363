import type { Document, Facts } from '@kblint/core';
import { jsxElements } from '../facts/elements.ts';
import { type MarkdownLinkDraft, markdownLink, plainTarget } from '../facts/link.ts';
import { isAlone, type Mask, rangeOf } from '../host-syntax/mask.ts';

const HELPER = /(\\?)\{\{[ \t]*#(\w+)[ \t]*([^\s{}]*)([^{}\n]*)\}\}/g;

/** mdBook's `{{#include file:part}}` and its kin. */
export function maskHelpers(mask: Mask): void {
  for (const match of mask.matches('{{', HELPER)) {
    const [, escaped, name = '', written = '', rest = ''] = match;
    const range = rangeOf(match);
    const { fragment, ...target } = plainTarget(written, range.end - 2 - rest.length - written.length, ':');
    const isInclude = !escaped && written !== '' && /^(?:include|rustdoc_include|playground)$/.test(name);
    const part = fragment && !/^[\d:]+$/.test(fragment) ? fragment : undefined;
    const data = name === 'include' ? undefined : 'code';
    mask.raw(range, 'include', {
      shape: isAlone(mask.text, range) ? 'block' : 'word',
      preprocessed: true,
      link: isInclude
        ? { kind: 'include', syntax: 'helper', ...target, fragment: part, partial: !!fragment, data }
        : undefined,
      generates: !escaped && !isInclude && name !== 'title',
    });
  }
}

const INCLUDE = /(<!--[ \t]*@include:[ \t]*)([^\s#{][^\n#{>]{0,300}?)([#{][^\n>]{0,100}?)?[ \t]*-->/g;
const CODE_IMPORT = /(<<<[ \t]*)([^\s#{[<][^\n#{[]*)(?:.*\S)?/gm;

/** VitePress's `<!--@include: file-->` and `<<< file`. */
export function maskCommentIncludes(mask: Mask): void {
  const include = (match: RegExpExecArray, details: Partial<MarkdownLinkDraft>): MarkdownLinkDraft => {
    const [, opening = '', path = ''] = match;
    return { kind: 'include', syntax: 'include', ...plainTarget(path, match.index + opening.length), ...details };
  };
  for (const match of mask.matches('@include:', INCLUDE)) {
    const range = rangeOf(match);
    // One that is not found is left as it is, which is how pages show the syntax in code.
    const link = include(match, { partial: match[3] !== undefined, optional: mask.isCode(range.start) });
    mask.raw(range, 'include', { shape: isAlone(mask.text, range) ? 'block' : 'word', preprocessed: true, link });
  }
  for (const match of mask.matches('<<<', CODE_IMPORT)) {
    const range = rangeOf(match);
    if (isAlone(mask.text, range))
      mask.raw(range, 'include', { shape: 'block', link: include(match, { data: 'code', partial: true }) });
  }
}

/** `<include>./part.mdx</include>`. */
export function addElementIncludes(document: Document, facts: Facts): void {
  for (const node of jsxElements(document).filter(({ name }) => name === 'include')) {
    const [, opening = '', written] = /^(<include[^<>]*>\s*)([^\s<>]+)/.exec(document.slice(node)) ?? [];
    if (!written || 'cwd' in node.attributes) continue;
    const { fragment, ...target } = plainTarget(written, node.start + opening.length);
    const data = /\.mdx?$/.test(target.path) && !('lang' in node.attributes) ? undefined : 'code';
    facts.links.push(
      markdownLink(document, node, { kind: 'include', syntax: 'include', ...target, partial: !!fragment, data }),
    );
  }
}
