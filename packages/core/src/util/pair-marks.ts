import type { Range } from '../document/source.ts';
import type { Enclosure } from '../plugin/structure.ts';
import { appendTo } from './multimap.ts';

/** A mark that opens or closes something. */
export interface SideMark extends Range {
  name: string;
  opens: boolean;
}

/** Gives each closing mark the last open one of its name. The marks are in order. */
export function pairMarks(marks: readonly SideMark[]): Enclosure[] {
  const open = new Map<string, SideMark[]>();
  const found: Enclosure[] = [];
  for (const mark of marks) {
    if (mark.opens) appendTo(open, mark.name, mark);
    else found.push({ name: mark.name, opening: open.get(mark.name)?.pop(), closing: mark });
  }
  return found.concat([...open.values()].flat().map((opening) => ({ name: opening.name, opening })));
}
