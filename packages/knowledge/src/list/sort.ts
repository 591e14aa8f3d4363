import { compareText, UserError } from '@kblint/core';
import { isMissing, order, type Subject } from './evaluate.ts';

interface SortKey {
  field: string;
  direction: 1 | -1;
}

export function readSortKey(text: string): SortKey {
  const [, minus, field, way] = /^(-?)(.*?)(?::(asc|desc))?$/s.exec(text) ?? [];
  if (!field) throw new UserError(`Cannot sort by "${text}". Name a field, as in "title" or "mtime:desc".`);
  return { field, direction: minus || way === 'desc' ? -1 : 1 };
}

/** A list counts by its length, and text in any letter case. */
const rankOf = (value: unknown) =>
  Array.isArray(value) ? value.length : typeof value === 'string' && !/^\d/.test(value) ? value.toLowerCase() : value;

function compare(a: unknown, b: unknown, direction: number): number {
  if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
  const difference = order(a, b);
  return direction * (Number.isNaN(difference) ? compareText(typeof a, typeof b) : difference);
}

/** What lacks a field comes last, either way. Equals keep their order. */
export function sorted<Each extends Subject>(subjects: readonly Each[], keys: readonly SortKey[]): Each[] {
  return subjects
    .map((subject) => ({ subject, ranks: keys.map(({ field }) => rankOf(subject.value(field))) }))
    .sort(
      (a, b) =>
        keys.map(({ direction }, index) => compare(a.ranks[index], b.ranks[index], direction)).find(Boolean) ?? 0,
    )
    .map(({ subject }) => subject);
}
