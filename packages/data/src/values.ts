import { DataError, LIMITS } from '@kblint/core';
import { COMPUTED, isStructure, type Known, type Place, Places } from './places.ts';

// The readers of JavaScript and Python build their values with these.

export const UNKNOWN: Known = { value: COMPUTED };

/** Tells whether a value stands for a call, whose result is not known. */
export const isCall = (value: unknown): boolean => isStructure(value) && '()' in value;

/** Returns each value that something may have. */
export const choicesOf = (known: Known): Known[] => known.choices ?? [known];

/** Returns `main` with what any of `options` may be as its choices. Past the limit, the rest is one unknown. */
export function withChoices(main: Known, options: readonly Known[]): Known {
  const choices = [...new Set(options.flatMap(choicesOf))];
  if (choices.length > LIMITS.possibilities) choices.splice(LIMITS.possibilities, Infinity, UNKNOWN);
  return { ...main, choices: choices.length > 0 ? choices : undefined };
}

/** Which string a condition chooses is not known, but a list or mapping is worth reading either way. */
export const firstStructure = (options: readonly Known[]): Known =>
  options.find(({ value }) => isStructure(value)) ?? UNKNOWN;

/** Returns a text that was put together, which is unknown if it is too long for a setting. */
export const joined = (parts: readonly unknown[], separator = ''): Known => {
  const text = parts.join(separator);
  return text.length > LIMITS.joinedText ? UNKNOWN : { value: text };
};

/** Returns what `left + right` may be, where both are texts or numbers. */
export function sums(left: Known, right: Known): Known[] {
  const isText = (value: unknown) => typeof value === 'string' || typeof value === 'number';
  return choicesOf(left).flatMap(({ value: a }) =>
    choicesOf(right).map(({ value: b }) => {
      if (typeof a === 'number' && typeof b === 'number') return { value: a + b };
      return isText(a) && isText(b) ? joined([a, b]) : UNKNOWN;
    }),
  );
}

/** This builds the lists and mappings of a script and of all that it imports, within one budget. */
export class Values {
  readonly places = new Places();
  #copied = 0;

  put(holder: object, key: string | number, known: Known, slot?: Pick<Place, 'keyRange' | 'member'>): void {
    // A plain assignment would take `__proto__` for the prototype.
    if (key === '__proto__') return;
    (holder as Record<string, unknown>)[key] = known.value;
    this.places.set(holder, String(key), slot ? Object.assign({}, known, slot) : known);
  }

  /** Returns the value under a key, which is unknown if it is not there. */
  get(holder: unknown, key: string): Known {
    if (!isStructure(holder) || !Object.hasOwn(holder, key)) return UNKNOWN;
    return { ...this.places.get(holder, key), value: holder[key], keyRange: undefined, member: undefined };
  }

  /** Copies the members of a list or mapping into another, as a spread does. */
  copy(from: Record<string, unknown>, to: object, line: number): void {
    const keys = Object.keys(from);
    this.#copied += keys.length;
    if (this.#copied > LIMITS.copiedValues)
      throw new DataError(`its spreads copy more than the limit of ${LIMITS.copiedValues} values; use fewer`, line);
    for (const key of keys) {
      const known = (this.places.get(from, key) ?? { value: from[key] }) as Known;
      this.put(to, Array.isArray(to) ? to.length : key, known);
    }
  }
}
