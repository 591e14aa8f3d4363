import type { Document } from '../document/document.ts';
import type { Range } from '../document/source.ts';

/** From one marker's line to another's. A conflict that was resolved by halves has only one of them. */
export interface Conflict extends Range {
  complete: boolean;
}

/** Git labels a marker with a branch, a commit and its subject, or the side of a stash. */
const LABEL = String.raw`(?:\S+|(?:parent of )?[\da-f]{7,40}\.{0,3} .*|Stashed changes|Updated upstream)`;
const MARKER = new RegExp(String.raw`^(?:<{7}(?: \S.*)?|>{7} ${LABEL})$`, 'gm');
const LABELLED = new RegExp(`^.{7} ${LABEL}$`);

/** Other tools write other labels, but so does a sentence about markers. Only what follows tells them apart. */
function isSurelyMarker(text: string, { start, end, complete }: Conflict, next = text.length): boolean {
  return complete || LABELLED.test(text.slice(start, end)) || /^={7}$/m.test(text.slice(end, next));
}

/** A view: what a merge has left in the text. Markers that lie within one code block or comment are an example. */
export function mergeConflicts(document: Document): Conflict[] {
  const { text } = document;
  if (!text.includes('<<<<<<') && !text.includes('>>>>> ')) return [];
  const conflicts: Conflict[] = [];
  for (const { 0: marker, index: start } of text.matchAll(MARKER)) {
    const end = start + marker.length;
    const open = conflicts.at(-1);
    if (marker[0] === '>' && open && !open.complete && text[open.start] === '<')
      Object.assign(open, { end, complete: true });
    else if (marker.length > 7) conflicts.push({ start, end, complete: false });
  }
  return conflicts.filter((conflict, index) => {
    const { block } = document.lineAt(conflict.start);
    const isExample = (block?.type === 'code' || block?.type === 'comment') && conflict.end <= block.end;
    return !isExample && isSurelyMarker(text, conflict, conflicts[index + 1]?.start);
  });
}
