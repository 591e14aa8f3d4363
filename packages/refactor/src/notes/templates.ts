import { didYouMean, UserError } from '@kblint/core';

export type Variables<Value = string> = ReadonlyMap<string, Value>;

/** Returns the literal parts of a template, and between them the values of its `{{variables}}`. */
export function fillTemplate<Value>(template: string, variables: Variables<Value>): (string | Value)[] {
  return template.split(/\{\{ ?([\w.]+) ?\}\}/).map((part, index) => {
    const value = index % 2 === 0 ? part : variables.get(part);
    if (value !== undefined) return value;
    const names = [...variables.keys()];
    const hint = didYouMean(part, names) || ` It may use ${names.join(', ')}.`;
    throw new UserError(`The template ${JSON.stringify(template)} has the unknown variable "${part}".${hint}`);
  });
}

/** Makes a file's name of a title: `What's new?` gives `whats-new`. */
export const slugOf = (title: string): string =>
  (
    title
      .toLowerCase()
      .replace(/['’]/g, '')
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
  ).join('-');

/** Writes local time with the commonest of `strftime`'s fields. Names are English. */
function formatDate(format: string, date: Date): string {
  const padded = (number: number) => String(number).padStart(2, '0');
  const named = (options: Intl.DateTimeFormatOptions) => () => date.toLocaleString('en-US', options);
  const fields: Record<string, () => string> = {
    Y: () => String(date.getFullYear()),
    y: () => padded(date.getFullYear() % 100),
    m: () => padded(date.getMonth() + 1),
    d: () => padded(date.getDate()),
    H: () => padded(date.getHours()),
    M: () => padded(date.getMinutes()),
    S: () => padded(date.getSeconds()),
    b: named({ month: 'short' }),
    B: named({ month: 'long' }),
    a: named({ weekday: 'short' }),
    A: named({ weekday: 'long' }),
    '%': () => '%',
  };
  return format.replace(/%(.?)/g, (whole, letter: string) => {
    const field = fields[letter];
    if (field) return field();
    throw new UserError(
      `The date format "${format}" has the unknown field ${whole}. It may use %${Object.keys(fields).join(', %')}.`,
    );
  });
}

/** Returns the variables that every template has. */
export function commonVariables(title: string, dateFormat: string): Map<string, string> {
  const today = formatDate(dateFormat, new Date());
  const id = process.getBuiltinModule('node:crypto').randomBytes(4).toString('hex');
  return new Map(Object.entries({ title, slug: slugOf(title), today, now: today, id }));
}

/** Returns the local date, as `2024-01-31`. */
export const today = (): string => formatDate('%Y-%m-%d', new Date());
