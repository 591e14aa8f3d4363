import { CONTAINER_TYPES, createNode, type FileContext, matchAt, type Node, type NodeOf, walk } from '@kblint/core';
import { hasExtension } from '../dialects/index.ts';
import { isLocal } from '../facts/link.ts';
import { isAttachment } from '../file-kinds.ts';

/** Whether a link leads to a note and is all that its paragraph holds. */
export function isBlockReference(node: Node, parent: Node | undefined): boolean {
  if ((parent?.type !== 'paragraph' && parent?.type !== 'blockReference') || parent.children.length > 1) return false;
  let path = '';
  if (node.type === 'wikiLink' && !node.embed) path = node.target;
  else if (node.type === 'link' && isLocal(node.url)) path = node.url.slice(0, node.url.search(/[#?]|$/));
  return path !== '' && !path.endsWith('/') && !isAttachment(path);
}

const ALERT = /\[!(note|tip|important|warning|caution)\][ \t]*$/imy;
const CALLOUT = /\[!([^\s[\]|]+)(?:\|[^[\]\n]*)?\]/y;

function readCallout(quote: NodeOf<'blockquote'>, text: string, pattern: RegExp): void {
  const [first] = quote.children;
  if (first?.type !== 'paragraph') return;
  const kind = matchAt(pattern, text, first.start)?.[1];
  if (kind) quote.callout = kind.toLowerCase();
}

/** Names callouts and wraps block references. */
export function markNoteBlocks(root: Node, text: string, file: FileContext): void {
  const blockReferences = hasExtension(file, 'block-references');
  if (!blockReferences && !text.includes('[!')) return;
  walk(root, (node) => {
    const [first] = node.children;
    if (node.type === 'blockquote') readCallout(node, text, hasExtension(file, 'callouts') ? CALLOUT : ALERT);
    else if (blockReferences && first && isBlockReference(first, node)) {
      node.children = [createNode('blockReference', first.start, first.end, {}, [first])];
    }
    return CONTAINER_TYPES.has(node.type);
  });
}
