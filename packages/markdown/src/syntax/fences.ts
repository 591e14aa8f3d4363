import { type Document, type Edit, type Line, type NodeOf, type Range, replacing } from '@kblint/core';
import { skipRun, skipSpaceBack } from './scan.ts';

export interface FenceParts {
  mark: '`' | '~';
  opening: Range;
  /** Absent when the block runs to the end of its container. */
  closing?: Range;
}

export function fenceParts(document: Document, code: NodeOf<'code'>): FenceParts {
  const { text } = document;
  const mark = text[code.start] === '~' ? '~' : '`';
  const opening = { start: code.start, end: skipRun(text, code.start) };
  const end = skipSpaceBack(text, code.end);
  let start = end;
  while (text[start - 1] === mark) start--;
  const last = document.lineAt(end);
  const looksClosed =
    last.start > code.start &&
    end - start >= opening.end - opening.start &&
    /^[\s>]*$/.test(text.slice(last.start, start));
  // A fence that is indented too far is the last line of the code.
  const isContent = looksClosed && code.value !== '' && code.value.split('\n').length === last.number - code.line;
  return { mark, opening, closing: looksClosed && !isContent ? { start, end } : undefined };
}

/** Edits that fence a block with the other mark, long enough for its content. `undefined` if its info string forbids that. */
export function restyleFence(document: Document, code: NodeOf<'code'>, mark: '`' | '~'): Edit[] | undefined {
  const { opening, closing } = fenceParts(document, code);
  const info = document.text.slice(opening.end, document.lineAt(code.start).end);
  if (mark === '`' ? info.includes('`') : info.startsWith('~')) return undefined;
  let length = 3;
  for (const [, run = ''] of code.value.matchAll(mark === '`' ? /^[ \t]*(`{3,})/gm : /^[ \t]*(~{3,})/gm)) {
    length = Math.max(length, run.length + 1);
  }
  return [opening, ...(closing ? [closing] : [])].map((range) => replacing(range, mark.repeat(length)));
}

/** Whether a line is a code block's content, as opposed to one of its fences. */
export function isCodeContent(document: Document, { block, start, end }: Line): boolean {
  if (block?.type !== 'code') return false;
  return !block.fenced || (start > block.start && (end < block.end || !fenceParts(document, block).closing));
}
