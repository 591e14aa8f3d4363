import { compareText, isRecord } from '@kblint/core';
import type { Expression, Operand, Operator } from './expression.ts';

/** What an expression is asked about. */
export interface Subject {
  value(field: string): unknown;
  /** The values that `has` and the comparisons look at: the items of a list, each in all its spellings. */
  items(field: string): readonly unknown[];
}

const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?$/;

/** A time without a zone is in UTC, so that a result does not depend on the machine. */
function timeOf(value: unknown): number {
  const [, day, time = '00:00', zone = 'Z'] = DATE.exec(String(value)) ?? [];
  return day ? Date.parse(`${day}T${time}${zone}`) : Number.NaN;
}

const numberOf = (value: unknown) =>
  /^-?\d+(?:\.\d+)?$/.test(String(value)) || typeof value === 'number' ? Number(value) : Number.NaN;

/** Below, at or above zero. `NaN` for values that cannot be compared. */
export function order(a: unknown, b: unknown): number {
  if (typeof a === 'object' || typeof b === 'object') return Number.NaN;
  if (typeof a === 'number' || typeof b === 'number') return numberOf(a) - numberOf(b);
  const elapsed = timeOf(a) - timeOf(b);
  return Number.isNaN(elapsed) ? compareText(String(a), String(b)) : elapsed;
}

/** SQL's LIKE. Each piece between two `%` takes the first place where it fits, so nothing is tried twice. */
export function isLike(text: string, pattern: string): boolean {
  const pieces = pattern.replace(/\\[%_]|[%_$()*+.?[\\\]^{|}]/g, translate).split('\0');
  let at = 0;
  return pieces.every((piece, index) => {
    const regex = new RegExp(index === pieces.length - 1 ? `${piece}$` : piece, index === 0 ? 'suy' : 'sug');
    regex.lastIndex = at;
    const fits = regex.test(text);
    at = regex.lastIndex;
    return fits;
  });
}

function translate(token: string): string {
  if (token.length > 1) return token.slice(1);
  return token === '%' ? '\0' : token === '_' ? '.' : `\\${token}`;
}

const TESTS: Readonly<Record<Exclude<Operator, '!='>, (a: unknown, b: unknown) => boolean>> = {
  '==': (a, b) => order(a, b) === 0,
  '<': (a, b) => order(a, b) < 0,
  '<=': (a, b) => order(a, b) <= 0,
  '>': (a, b) => order(a, b) > 0,
  '>=': (a, b) => order(a, b) >= 0,
  '=~': (a, b) => typeof a !== 'object' && typeof b !== 'object' && isLike(String(a), String(b)),
};

export const isMissing = (value: unknown) => value === undefined || value === null;

function compare(operator: Operator, left: Operand, right: Operand, subject: Subject): boolean {
  const isAbsent = (operand: Operand) => isMissing('field' in operand ? subject.value(operand.field) : operand.literal);
  if ([left, right].some((operand) => 'literal' in operand && operand.literal === null)) {
    const bothAbsent = isAbsent(left) && isAbsent(right);
    return operator === '!=' ? !bothAbsent : operator === '==' && bothAbsent;
  }
  if (isAbsent(left) || isAbsent(right)) return false;
  const itemsOf = (operand: Operand) => ('field' in operand ? subject.items(operand.field) : [operand.literal]);
  const test = TESTS[operator === '!=' ? '==' : operator];
  const others = itemsOf(right);
  return itemsOf(left).some((a) => others.some((b) => test(a, b))) !== (operator === '!=');
}

function isFilled(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0;
  return isRecord(value) ? Object.keys(value).length > 0 : !isMissing(value) && value !== '';
}

export function evaluate(expression: Expression, subject: Subject): boolean {
  switch (expression.type) {
    case 'and':
      return expression.operands.every((operand) => evaluate(operand, subject));
    case 'or':
      return expression.operands.some((operand) => evaluate(operand, subject));
    case 'not':
      return !evaluate(expression.operand, subject);
    case 'exists':
      return isFilled(subject.value(expression.field));
    case 'has':
      return compare('==', { field: expression.field }, expression.value, subject);
    case 'compare':
      return compare(expression.operator, expression.left, expression.right, subject);
  }
}
