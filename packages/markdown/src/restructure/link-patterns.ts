import type { Link, LinkPattern } from '@kblint/core';
import { hasSyntax, isDestination } from '../facts/link.ts';

/** A tag such as `figure` takes a whole URL, and writes more than that. */
export const tagEnd = (link: Link, text: string): number | undefined =>
  text[link.start] === '{' && !isDestination(link) ? link.end : undefined;

/** What may stand between the opening of a destination and its tag, such as `{{ site.baseurl }}`. */
const OPENING = /\]\(((?:\{\{[^{}\n]*\}\}\/?)*)$/;

export function patternOf(link: Link, text: string): LinkPattern | undefined {
  const { kind, syntax, path, start, end, pathStart, pathEnd } = link;
  if (kind !== 'link') return undefined;
  // A path in raw HTML may follow other rules than one in Markdown.
  if (isDestination(link)) return hasSyntax(link, 'html') && path !== '' ? undefined : { path };
  const opening =
    tagEnd(link, text) && !link.fragment ? OPENING.exec(text.slice(Math.max(0, start - 80), start)) : undefined;
  if (!opening || text[end] !== ')') return undefined;
  return { path, syntax, before: opening[1] + text.slice(start, pathStart), after: text.slice(pathEnd, end) };
}
