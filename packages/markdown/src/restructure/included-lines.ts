import { type LineSelection, type Link, matchAt } from '@kblint/core';
import { hasSyntax, type MarkdownLinkSyntax } from '../facts/link.ts';

/** mdBook's and the snippets' `:2:10`, and VitePress's `{2,10}`. */
const FORMS: Readonly<Record<string, RegExp>> = {
  helper: /(?<=:)(\d*)(?:(:)(\d*))?(?=[\s}])/y,
  snippet: /(?<=:)(\d*)(?:(:)(\d*))?(?=["']|$)/my,
  include: /(?<=\{)(\d*)(,)(\d*)(?=\})/y,
} satisfies Partial<Record<MarkdownLinkSyntax, RegExp>>;

export function includedLines(link: Link, text: string): LineSelection | undefined {
  const form = FORMS[link.syntax];
  if (!form) return undefined;
  const start = link.pathEnd + 1;
  const [written, from, mark, to] = matchAt(form, text, start) ?? [];
  if (!written) return undefined;
  const first = Number(from) || 1;
  // A lone number is one line to mdBook, and the first of the rest to the snippets.
  const isOne = !mark && hasSyntax(link, 'helper');
  return {
    start,
    end: start + written.length,
    spans: [{ first, last: isOne ? first : Number(to) || undefined }],
    write([span = { first }]) {
      const opening = from === '' && span.first === 1 ? '' : span.first;
      return !mark && (!isOne || span.first === span.last)
        ? `${opening}`
        : `${opening}${mark ?? ':'}${span.last ?? ''}`;
    },
  };
}
