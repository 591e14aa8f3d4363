import { closest, type Document, plural, quote, type Range, Source, UserError } from '@kblint/core';
import type { Located } from '@kblint/knowledge';
import { liesIn } from '../passages/blocks.ts';
import { differences } from '../passages/differences.ts';
import { Passage, type Splice } from '../passages/passage.ts';
import type { Draft } from '../plan/draft.ts';

// These edits change a few characters.

const MAX_LISTED = 20;

/** Returns the splice that gives a range another text, word by word. The links that it touches are the user's to decide. */
export function rewrite(draft: Draft, document: Document, { start, end }: Range, text: string): Splice[] {
  const edits = differences(document.slice({ start, end }), text);
  for (const edit of edits) draft.freeLinks(document.path, { start: start + edit.start, end: start + edit.end });
  return edits.length > 0 ? [{ start, end, text: Passage.of(document, { start, end }).splice(edits) }] : [];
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
    const lines = [...new Set(starts.map((start) => document.source.lineAt(start)))];
    throw new UserError(
      `${address} holds ${quote(find)} ${plural(starts.length, 'time')}, on line ${lines.slice(0, MAX_LISTED).join(', ')}${lines.length > MAX_LISTED ? ' and more' : ''}. ` +
        `Give more of the text, --all, or --nth with a number from 1 to ${starts.length}.`,
    );
  }
  return chosen.flatMap((start) => rewrite(draft, document, { start, end: start + find.length }, text));
}

/** This matches what stands before the mark of a task, as `- [`, `** [` or `1. [`. */
const BEFORE_TICK = /^\S+\s+\[(?=[ xX*]\])/;

/** Returns the splices that tick the task on a line, or all tasks on some lines, or take their ticks away. */
export function tick({ document, range, address, lines }: Located, isDone: boolean): Splice[] {
  const { block } = document.lineAt(range.start);
  const own = block?.type === 'listItem' ? block : block && closest(block, 'listItem');
  const items = lines === 'range' ? document.nodes('listItem').filter((each) => liesIn(range, each)) : own ? [own] : [];
  const ticks = items.flatMap((item) => {
    const before = item.checked === undefined ? undefined : BEFORE_TICK.exec(document.slice(item))?.[0];
    return before === undefined ? [] : { start: item.start + before.length, checked: item.checked };
  });
  if (ticks.length === 0)
    throw new UserError(
      `${address} is no task. Name the line of one, which "kblint query '- [?]' --format json" gives.`,
    );
  return ticks
    .filter(({ checked }) => checked !== isDone)
    .map(({ start }) => ({ start, end: start + 1, text: isDone ? 'x' : ' ' }));
}
