import { type Document, type Link, matchAt, type Place, percentDecode, type Range, shared } from '@kblint/core';

/** A link's `data`: how its destination is written, or that an include stands in code. */
export type LinkStyle = 'angled' | 'spaced' | 'encoded' | 'code';

/** These are the ways to write a link that this package knows. A host's link tags and other languages have their own. */
export type MarkdownLinkSyntax =
  | 'inline'
  | 'definition'
  | 'html'
  | 'wiki'
  | 'uuid'
  | 'template'
  | 'site-url'
  | 'route'
  | 'uid'
  | 'doc'
  | 'ref'
  | 'directive'
  | 'import'
  | 'include'
  | 'snippet'
  | 'helper';

/** A link before it has its place. */
export type LinkDraft = Omit<Link, keyof Place>;
export type MarkdownLinkDraft = LinkDraft & { syntax: MarkdownLinkSyntax };
export type Target = Pick<Link, 'path' | 'fragment' | 'pathStart' | 'pathEnd' | 'fragmentStart' | 'fragmentEnd'>;

/** Tells whether a link is written in one way. Unlike `===`, it takes no name that is misspelled. */
export const hasSyntax = (link: Pick<Link, 'syntax'>, syntax: MarkdownLinkSyntax): boolean => link.syntax === syntax;

/** Tells whether the link is a URL in standard Markdown or HTML, as opposed to a host's own syntax. */
export const isDestination = (link: Pick<Link, 'syntax'>): boolean =>
  hasSyntax(link, 'inline') || hasSyntax(link, 'definition') || hasSyntax(link, 'html');

/** All links have one shape, which keeps them small. */
export function createLink(document: Document, range: Range, draft: LinkDraft): Link {
  const { start, end, line, column, endLine, endColumn } = document.place(range);
  const { kind, syntax, pathStart, pathEnd, fragmentStart, fragmentEnd } = draft;
  const path = shared(draft.path);
  const fragment = draft.fragment ? shared(draft.fragment) : undefined;
  // biome-ignore format: one record
  const link: Link = {
    start, end, line, column, endLine, endColumn, kind, syntax,
    path, pathStart, pathEnd, fragment, fragmentStart, fragmentEnd,
  };
  if (draft.block) link.block = true;
  if (draft.optional) link.optional = true;
  if (draft.routed) link.routed = true;
  if (draft.partial) link.partial = true;
  if (draft.data) link.data = draft.data;
  return link;
}

/** This is `createLink` for Markdown's own syntaxes, whose names the compiler checks. */
export const markdownLink: (document: Document, range: Range, draft: MarkdownLinkDraft) => Link = createLink;

/** Splits `path#fragment` that stands at `start` with nothing escaped. */
export function plainTarget(written: string, start: number, separator = '#'): Target {
  const at = separator ? written.indexOf(separator) : -1;
  const left = at < 0 ? written : written.slice(0, at);
  const path = left.trim();
  const pathStart = start + left.indexOf(path);
  const pathEnd = pathStart + path.length;
  if (at < 0) return { path, pathStart, pathEnd };
  const fragment = written.slice(at + 1).trimEnd();
  const fragmentStart = start + at + 1;
  return { path, pathStart, pathEnd, fragment, fragmentStart, fragmentEnd: fragmentStart + fragment.length };
}

const EXTERNAL = /^(?:[A-Za-z][A-Za-z\d+.-]*:|\/\/)/;
const TEMPLATE = /^\{.*\}|\{[{%]|\$\{|<[%?]/;

export const isTemplated = (text: string): boolean => TEMPLATE.test(text);

/** Whether a URL may name something in the project. */
export const isLocal = (url: string): boolean => url !== '' && url !== '#' && !EXTERNAL.test(url) && !isTemplated(url);

/** Splits a URL, with its escapes undone, that is written as `written` at `start`. */
export function urlTarget(url: string, written: string, start: number): Target {
  const hash = url.indexOf('#');
  const pathLength = url.search(/[#?]|$/);
  const path = percentDecode(url.slice(0, pathLength));
  const pathEnd = start + (url === written ? pathLength : written.search(/\\?(?:\?|(?<!&)#)|$/));
  const writtenHash = url === written ? hash : written.search(/(?<!&)#/);
  if (hash < 0 || writtenHash < 0) return { path, pathStart: start, pathEnd };
  const fragment = percentDecode(url.slice(hash + 1));
  return {
    path,
    pathStart: start,
    pathEnd,
    fragment,
    fragmentStart: start + writtenHash + 1,
    fragmentEnd: start + written.length,
  };
}

export const isEncoded = (written: string): boolean => /%[89A-Fa-f][\dA-Fa-f]/.test(written);

const TRAILING_FRAGMENT = /#([^\s"'<>(){}]+)/y;

/** Adds the `#fragment` that follows a tag which writes a URL. */
export function withTrailingFragment(target: Target, text: string, tagEnd: number): Target {
  const written = matchAt(TRAILING_FRAGMENT, text, tagEnd)?.[1];
  if (target.fragment || !written || text[TRAILING_FRAGMENT.lastIndex] === '{') return target;
  return {
    ...target,
    fragment: percentDecode(written),
    fragmentStart: tagEnd + 1,
    fragmentEnd: TRAILING_FRAGMENT.lastIndex,
  };
}
