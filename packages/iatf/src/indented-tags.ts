import type { Document } from '@kblint/core';
import { ID, layoutOf } from './layout.ts';
import type { SavedLine } from './lines.ts';

const INDENTED_TAG = new RegExp(`^[ \\t]+\\{([#/])(${ID})\\}\\s*$`);

/**
 * The lines that would open a section, were they not indented. One in a fence is an example, and so is one in an
 * indented block of code that has no partner.
 */
export function indentedTags(document: Document): { id: string; line: SavedLine }[] {
  const { lines, bodyStart } = layoutOf(document);
  const tags = lines.slice(bodyStart).flatMap((line) => {
    const [, mark, id] = INDENTED_TAG.exec(line.text) ?? [];
    const block = id ? document.lineAt(line.start).block : undefined;
    const isCode = block?.type === 'code';
    return id && !(isCode && block.fenced) ? { id, line, opens: mark === '#', isCode } : [];
  });
  const closed = new Set(tags.filter(({ opens }) => !opens).map(({ id }) => id));
  return tags.filter(({ id, opens, isCode }) => opens && (!isCode || closed.has(id)));
}
