import { CONTAINER_TYPES, type Comment, type Document, type Node, nodesOf, type Range, RangeSet } from '@kblint/core';

/** HTML comments in a stretch of the text, with no regard for what surrounds them. */
function htmlCommentsIn(text: string, { start, end }: Range): Comment[] {
  const source = text.slice(start, end);
  const comments: Comment[] = [];
  for (let open = source.indexOf('<!--'); open >= 0; ) {
    const close = source.indexOf('-->', open + 2);
    if (close < 0) break;
    comments.push({
      start: start + open,
      end: start + close + 3,
      text: source.slice(open + 4, Math.max(open + 4, close)),
    });
    open = source.indexOf('<!--', close + 3);
  }
  return comments;
}

/** A view: the comments that a reader does not see, in order. */
export function allComments(document: Document): Comment[] {
  const comments = document
    .nodes('html')
    .flatMap((node) => (node.value.includes('<!--') ? htmlCommentsIn(document.text, node) : []));
  for (const { start, end, value } of nodesOf(document, 'mdxFlowExpression', 'mdxTextExpression')) {
    const text = /^\{\s*\/\*(.*)\*\/\s*\}$/s.exec(value)?.[1];
    if (text !== undefined) comments.push({ start, end, text });
  }
  for (const { start, end, value } of document.nodes('comment')) comments.push({ start, end, text: value });
  return comments.sort((a, b) => a.start - b.start);
}

/** A view: where the comments are. */
export const commentRanges = (document: Document): RangeSet => new RangeSet(document.view(allComments));

const PEER_PREFIX = /^\s*markdownlint-/i;

/** markdownlint obeys its comments even in code, so they keep working there. kblint's own can be shown as examples. */
export function directiveComments(document: Document): Comment[] {
  const { text } = document;
  if (document.view(allComments).length === 0 && !text.includes('<!--')) return [];
  const comments = new Map(document.view(allComments).map((comment) => [comment.start, comment]));
  let close = 0;
  for (const { index } of text.matchAll(/<!--\s*markdownlint-/gi)) {
    if (index < close) continue;
    close = text.indexOf('-->', index);
    if (close < 0) break;
    // Text about the comment, as opposed to settings.
    if (!comments.has(index) && /^<!--\s*markdownlint-configure-file(?!\s*\{\s*")/i.test(text.slice(index, close)))
      continue;
    comments.set(index, { start: index, end: close + 3, text: text.slice(index + 4, close) });
  }
  return [...comments.values()]
    .sort((a, b) => a.start - b.start)
    .map((comment) => ({ ...comment, text: comment.text.replace(PEER_PREFIX, 'kblint-') }));
}

/** What `prettier-ignore` and `prettier-ignore-start` to `-end` fence off. */
export function prettierIgnored(document: Document): Range[] {
  if (!document.view(allComments).some(({ text }) => text.includes('prettier-ignore'))) return [];
  const ranges: Range[] = [];
  const ignoringNext = new Set<number>();
  let from: number | undefined;
  for (const { start, end, text } of document.view(allComments)) {
    const word = text.trim();
    if (word === 'prettier-ignore') ignoringNext.add(document.lineAt(start).number);
    else if (word === 'prettier-ignore-start') from ??= start;
    else if (word === 'prettier-ignore-end' && from !== undefined) {
      ranges.push({ start: from, end });
      from = undefined;
    }
  }
  if (from !== undefined) ranges.push({ start: from, end: document.text.length });
  for (const type of CONTAINER_TYPES) {
    for (const { children } of document.nodes(type)) {
      for (let index = 1; index < children.length; index++) {
        const [comment, next] = [children[index - 1], children[index]] as [Node, Node];
        if (!ignoringNext.has(comment.endLine)) continue;
        ranges.push({ start: comment.end, end: document.lineAt(next.end).end + 1 });
      }
    }
  }
  return ranges;
}
