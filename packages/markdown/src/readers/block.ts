import type { ChangeKind } from '@kblint/core';
import { sameProse } from './prose.ts';

/** A block as an engine that is not CommonMark's finds it. It holds only what decides how the page looks. */
export interface Block {
  name: string;
  /** Source that the engine goes on to read as spans. */
  prose?: string;
  /** Source that counts byte for byte. */
  literal?: string;
  /** Of a heading. */
  depth?: number;
  /** Of a list item: its text is wrapped in paragraphs. */
  loose?: boolean;
  children: Block[];
}

/** Finds the blocks of a page, which has no front matter and no template tags. */
export type BlockReader = (text: string) => Block[];

export const block = (name: string, fields?: Partial<Block>): Block => ({ name, children: [], ...fields });

/** Past this depth a reader keeps the text as it is written, so that nothing in it can be edited. */
export const DEEPEST = 40;

/** A definition shows only through the links that use it. Any second mention of its label may be one. */
export function definitionBlocks(label: string, target: string, mentions: ReadonlyMap<string, number>): Block[] {
  const key = labelKey(label);
  return mentions.get(key) === 1 ? [] : [block('definition', { literal: `${key} ${target.trim()}` })];
}

const labelKey = (label: string) =>
  label
    .replace(/\s[\s>]*/g, ' ')
    .trim()
    .toLowerCase();

/** How often each label stands in brackets. */
export function countLabels(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [, label = ''] of text.matchAll(/\[([^[\]]+)\]/g)) {
    const key = labelKey(label);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

/** Whether two readings give the same page, apart from the allowed kind of change. */
export function sameBlocks(before: readonly Block[], after: readonly Block[], kind: ChangeKind | undefined): boolean {
  return (
    before.length === after.length &&
    before.every((was, index) => {
      const is = after[index] as Block;
      return (
        was.name === is.name &&
        was.literal === is.literal &&
        was.loose === is.loose &&
        (was.depth === is.depth || kind === 'heading-depth') &&
        sameProse(was.prose ?? '', is.prose ?? '', kind) &&
        sameBlocks(was.children, is.children, kind)
      );
    })
  );
}
