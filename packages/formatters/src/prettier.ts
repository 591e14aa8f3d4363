import { displayWidth, flag, isOneColumnEach, type Node, type NodeOf } from '@kblint/core';

/** The option of the formatters whose own choices differ from Prettier's. */
export const PRETTIER_OPTION = flag(false, 'Write what Prettier writes, and keep what it keeps');

const TAKES_A_COLUMN = /[\p{Mc}\p{Cf}]/u;
const EMOJI_OR_CHARACTER =
  /\p{RI}{2}|[#*\d]\ufe0f\u20e3|\p{Extended_Pictographic}(?:\ufe0f|\p{EMod}|[\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic})+|(.)/gsu;

/** Prettier adds up characters, where a terminal would draw several as one, as it does in Hindi or Thai. */
export function prettierWidth(text: string): number {
  if (isOneColumnEach(text)) return text.length;
  let width = 0;
  for (const [, single] of text.matchAll(EMOJI_OR_CHARACTER))
    width += single === undefined ? 2 : TAKES_A_COLUMN.test(single) ? 1 : displayWidth(single);
  return width;
}

/** Prettier tells lists of one kind that follow one another apart by turns. This is true of the second, and so on. */
export function isAlternate(list: NodeOf<'list'>): boolean {
  const siblings = (list.parent as Node).children;
  const index = siblings.indexOf(list);
  const before = siblings.findLastIndex(
    (each, at) => at < index && (each.type !== 'list' || each.ordered !== list.ordered),
  );
  return (index - before) % 2 === 0;
}

/** Prettier lines up the later lines of a task with the text after its box. */
export const TASK_HANG = '[x] '.length;

export const opensTask = (block: Node): boolean =>
  block.parent?.type === 'listItem' && typeof block.parent.checked === 'boolean' && block.parent.children[0] === block;
