import type { Document, Line, Node } from '@kblint/core';
import { quoteDepth, skipSpace } from '@kblint/markdown';

const BLOCK_MARKER = /^(?:[#>{]|```|~~~|\$\$|<(?!\w+:)|\[\^[^\s\]]+\]:|(?:[-+*_=|:]+|\d+[.)])(?:\s|$))/;
const HOST_MARKER = /^(?:[|:]|\{[{%:#.]|\[!|\*\[|!!!|\?\?\?|===|\$\$|%%|#\+|<<<|--8<--|\^\S+$|[\w-]+::(?:\s|$))/;

/**
 * Whether a line that starts so may be the syntax of some host, whatever the flavor: a callout's title, an attribute
 * list, a template tag, a property. Such a line works by where it stands, so layout leaves it there.
 */
export const startsHostSyntax = (text: string): boolean => HOST_MARKER.test(text);

/** Whether a line that starts so could be anything but more of the paragraph above. */
export const startsBlock = (text: string): boolean => BLOCK_MARKER.test(text) || HOST_MARKER.test(text);

/** Where the content of a block's later line begins, after indentation and up to `depth` quote markers. */
export function contentStart(text: string, lineStart: number, depth: number): number {
  let at = skipSpace(text, lineStart);
  for (let count = 0; count < depth && text[at] === '>'; count++) at = skipSpace(text, at + 1);
  return at;
}

/** A line of a block, without what its containers put before it. */
export const contentOf = (document: Document, block: Node, line: Line): string =>
  document.text.slice(
    line.start <= block.start ? block.start : contentStart(document.text, line.start, quoteDepth(block)),
    line.end,
  );

/** What has to stand before a new line of a block, for it to be in the same containers. */
export const continuationPrefix = (document: Document, block: Node): string =>
  document.text
    .slice(document.lineAt(block.start).start, block.start)
    .replace(/\[[ xX]\][ \t]+$/, '')
    .replace(/\[\^[^\]]+\]:[ \t]*/g, '    ')
    // A quote marker takes the first space after it.
    .replace(/>(?=[^ \t>])/g, '> ')
    .replace(/[^>\t]/g, ' ');

/** Whether a block stands directly below a paragraph, where some spellings would continue or underline it. */
export const followsText = (document: Document, block: Node): boolean =>
  document.line(block.line - 1)?.block?.type === 'paragraph';
