import { type Link, paths, percentEncode } from '@kblint/core';
import { isDestination, isMarkdown, type LinkStyle, withoutExtension } from '@kblint/markdown';

/** Returns a document's path, without its extension if the link leaves that out. */
export const endingLike = (link: Link, target: string): string =>
  isMarkdown(link.path) ? target : withoutExtension(target);

/** Returns the way to `target`: from `root` if the link starts with a slash, and else from `folder`, with the link's own `./`. */
export function spellLike(link: Link, folder: string, root: string, target: string, trailingSlash = false): string {
  const isRooted = link.path.startsWith('/') && paths.isInside(root, target);
  const path = paths.relative(isRooted ? root : folder, target);
  if (path === '') return isRooted ? '/' : './';
  // Without dots a wiki link is a name, and a colon in the first name would make it a scheme.
  const hasDots = link.path.startsWith('./') || (link.syntax === 'wiki' && link.path.startsWith('../'));
  const isDotted = (hasDots && !/^\.\.(?:\/|$)/.test(path)) || /^[^/]*:/.test(path);
  return `${isRooted ? '/' : isDotted ? './' : ''}${path}${trailingSlash ? '/' : ''}`;
}

/** These would end a destination, or be read as an escape such as `%20` or `&amp;`. */
const UNSAFE = /[#?<>\\"|`%]|&(?=#?\w+;)|\p{Cc}/gu;
const hasPairedParentheses = (text: string) => !/[()]/.test(text.replace(/\([^()]*\)/g, ''));

/** Returns a path or fragment as it must stand in the link's source, or nothing if that syntax cannot hold it. */
export function escapeFor(link: Link, text: string, part: 'path' | 'fragment'): string | undefined {
  if (!isDestination(link)) {
    const forbidden = link.syntax !== 'wiki' ? /["\n]/ : part === 'path' ? /[#|[\]\n]/ : /[|[\]\n]/;
    return forbidden.test(text) ? undefined : text;
  }
  const style = link.data as LinkStyle | undefined;
  const escaped = text.replace(UNSAFE, (found) =>
    part === 'fragment' && '#?'.includes(found) ? found : percentEncode(found),
  );
  if (link.syntax === 'html')
    return escaped.replace(style === 'encoded' ? /[\s']|\P{ASCII}/gu : /[\s']/g, percentEncode);
  if (style === 'angled') return escaped;
  const paired = hasPairedParentheses(escaped) ? escaped : escaped.replace(/[()]/g, percentEncode);
  return style === 'spaced' ? paired : paired.replace(style === 'encoded' ? /\s|\P{ASCII}/gu : /\s/g, percentEncode);
}
