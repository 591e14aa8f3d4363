import { closest, type Document, plural, quote, type Range, Source, UserError } from '@kblint/core';
import type { Located } from '@kblint/knowledge';
import type { Splice } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';

// These edits change a few characters.

const MAX_LISTED = 20;

/** Returns the smallest splice that gives a range another text. The links that it touches are the user's to decide. */
export function rewrite(draft: Draft, document: Document, { start, end }: Range, text: string): Splice[] {
  const old = document.slice({ start, end });
  if (old === text) return [];
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (tail < most - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const changed = { start: start + head, end: end - tail };
  draft.freeLinks(document.path, changed);
  return [{ ...changed, text: text.slice(head, text.length - tail) }];
}

/** Returns the splices that replace a text within an address: its one match, all, or the nth. */
export function substitute(
  draft: Draft,
  { document, range, address }: Located,
  request: { find: string; with: string; all?: boolean; nth?: number },
): Splice[] {
  const { all, nth } = request;
  const [find = '', text = ''] = [request.find, request.with].map((each) => new Source(each).text);
  if (find === '') throw new UserError('The text to find is empty. Give some.');
  if (all && nth !== undefined) throw new UserError('"all" and "nth" exclude each other. Give one.');
  const within = document.slice(range);
  const starts: number[] = [];
  for (let at = within.indexOf(find); at >= 0; at = within.indexOf(find, at + find.length))
    starts.push(range.start + at);
  if (starts.length === 0)
    throw new UserError(`${address} does not hold ${quote(find)}. Letter case, spaces and markup count.`);
  const chosen = nth === undefined ? starts : starts.slice(nth - 1, nth);
  if (chosen.length === 0 || (chosen.length > 1 && !all)) {
    const lines = starts.slice(0, MAX_LISTED).map((start) => document.source.lineAt(start));
    throw new UserError(
      `${address} holds ${quote(find)} ${plural(starts.length, 'time')}, on line ${lines.join(', ')}${starts.length > MAX_LISTED ? ' and more' : ''}. ` +
        `Give more of the text, --all, or --nth with a number from 1 to ${starts.length}.`,
    );
  }
  return chosen.flatMap((start) => rewrite(draft, document, { start, end: start + find.length }, text));
}

/** This matches what stands before the mark of a task, as `- [`, `** [` or `1. [`. */
const BEFORE_TICK = /^\S+\s+\[(?=[ xX*]\])/;

/** Returns the splice that ticks the task at an address, or takes its tick away. */
export function tick({ document, range, address }: Located, isDone: boolean): Splice[] {
  const { block } = document.lineAt(range.start);
  const item = block?.type === 'listItem' ? block : block && closest(block, 'listItem');
  const before = item?.checked === undefined ? undefined : BEFORE_TICK.exec(document.slice(item))?.[0];
  if (!item || before === undefined)
    throw new UserError(`${address} is no task. Name the line of one, which "kblint query '- [?]'" gives.`);
  const start = item.start + before.length;
  return item.checked === isDone ? [] : [{ start, end: start + 1, text: isDone ? 'x' : ' ' }];
}
