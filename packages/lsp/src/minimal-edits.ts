import type { Edit } from '@kblint/core';
import { diffArrays } from 'diff';
import type { TextEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';

/** Past this many differing lines the search grows too dear, and the lines are paired as they come. */
const MAX_DIFFERENCES = 2000;

const linesOf = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

/** No position lies within a CRLF or a surrogate pair. */
const splitsPair = (text: string, at: number) =>
  at > 0 && /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])/.test(text.slice(at - 1, at + 1));

/** The edit that turns `old`, which stands at `offset`, into `text`, without what the two start and end with. */
function narrowed(offset: number, old: string, text: string): Edit {
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  if (splitsPair(old, head) || splitsPair(text, head)) head--;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (splitsPair(old, old.length - tail) || splitsPair(text, text.length - tail)) tail--;
  return { start: offset + head, end: offset + old.length - tail, text: text.slice(head, text.length - tail) };
}

function* differences(before: string[], after: string[]): Iterable<[old: string, text: string]> {
  const changes = diffArrays(before, after, { maxEditLength: MAX_DIFFERENCES }) ?? [
    { value: before, removed: true, added: false },
    { value: after, removed: false, added: true },
  ];
  let removed: string[] = [];
  for (const change of changes) {
    if (change.removed) {
      removed = change.value;
      continue;
    }
    const added = change.added ? change.value : [];
    for (let index = 0; index < Math.max(removed.length, added.length); index++) {
      yield [removed[index] ?? '', added[index] ?? ''];
    }
    removed = [];
    if (!change.added) yield [change.value.join(''), change.value.join('')];
  }
  yield [removed.join(''), ''];
}

/** Small edits that turn one buffer's text into another, so that the cursor, marks and folds stay where they are. */
export function minimalEdits(before: string, after: string): TextEdit[] {
  const edits: Edit[] = [];
  let offset = 0;
  for (const [old, text] of differences(linesOf(before), linesOf(after))) {
    if (old !== text) {
      const edit = narrowed(offset, old, text);
      const last = edits.at(-1);
      // Editors disagree on the order of edits that touch.
      if (last?.end === edit.start) Object.assign(last, { end: edit.end, text: last.text + edit.text });
      else edits.push(edit);
    }
    offset += old.length;
  }
  const buffer = TextDocument.create('', '', 0, before);
  return edits.map(({ start, end, text }) => ({
    range: { start: buffer.positionAt(start), end: buffer.positionAt(end) },
    newText: text,
  }));
}
