import { escapeRegExp } from '@kblint/core';

/** This matches `{n}` and `{n:03d}`, and takes the width from it. */
const COUNTER = /^\{n(?::0?([1-9]\d?)d)?\}$/;
const WORD = /^\{[A-Za-z][\w-]*\}$/;
/** This matches the joint of two fields in `{a}{b}` and `{a}X{b}`. */
const UNPARTED = /\}[A-Za-z0-9]*\{/g;
const MAX_UNPARTED = 2;

/** A pattern such as `RULE_{scope}_{n:03d}` says how the display ids of a type look. */
export class IdPattern {
  /** These are its literal texts, and between them its fields. */
  readonly #parts: string[];
  readonly #whole: RegExp;
  readonly hasCounter: boolean;

  private constructor(readonly text: string) {
    this.#parts = text.split(/(\{[^{}]*\})/);
    this.hasCounter = this.#parts.some((part) => COUNTER.test(part));
    this.#whole = this.#compile();
  }

  /** Reads a pattern, or returns what was expected of it. */
  static read(text: string): IdPattern | { expected: string } {
    const pattern = new IdPattern(text);
    const parts = pattern.#parts;
    const fields = parts.filter((_, index) => index % 2 === 1);
    const isWellFormed = (part: string, index: number) =>
      index % 2 === 0 ? !/[{}]/.test(part) : COUNTER.test(part) || WORD.test(part);
    if (!parts.every(isWellFormed)) return { expected: 'fields such as {n}, {n:03d} or {scope}' };
    if (fields.filter((field) => COUNTER.test(field)).length > 1) return { expected: 'one counter at most' };
    // Fields that no mark parts can share an id's letters in very many ways.
    if ((text.match(UNPARTED)?.length ?? 0) > MAX_UNPARTED) return { expected: '"_" or "-" between its fields' };
    if (!pattern.hasCounter && (parts[0] === '' || fields.length === 0))
      return { expected: 'a counter, or a prefix and a field' };
    return pattern;
  }

  #compile(scope?: string): RegExp {
    const sources = this.#parts.map((part, index) => {
      if (index % 2 === 0) return escapeRegExp(part);
      if (COUNTER.test(part)) return '(\\d+)';
      if (scope !== undefined) return escapeRegExp(scope);
      return !this.hasCounter && index === this.#parts.length - 2 ? '[A-Za-z0-9_./-]+' : '[A-Za-z0-9]+';
    });
    return new RegExp(`^${sources.join('')}$`);
  }

  matches(displayId: string): boolean {
    return this.#whole.test(displayId);
  }

  /** Tells whether it counts within a word that the user has to give. */
  get needsScope(): boolean {
    return this.hasCounter && this.#parts.some((part) => WORD.test(part) && !COUNTER.test(part));
  }

  /** Returns the scopes that some display ids count in. */
  scopesIn(displayIds: readonly string[]): string[] {
    const inScope = (displayId: string) => (scope: string) => this.#compile(scope).test(displayId);
    const fitting = displayIds.filter((displayId) => this.matches(displayId));
    const bySeries = new Map(fitting.map((displayId) => [displayId.replace(/\d+$/, ''), displayId]));
    return [
      ...new Set([...bySeries.values()].flatMap((each) => each.split(/[^A-Za-z0-9]+/).find(inScope(each)) ?? [])),
    ];
  }

  /** Returns the id after the highest of those that fit. A word without a scope is its own name in capitals. */
  next(taken: Iterable<string>, scope?: string): string {
    const inScope = this.#compile(scope);
    let highest = 0n;
    for (const displayId of taken) {
      const number = BigInt(inScope.exec(displayId)?.[1] ?? 0);
      if (number > highest) highest = number;
    }
    const fill = (field: string) => {
      const counter = COUNTER.exec(field);
      if (counter) return String(highest + 1n).padStart(Number(counter[1] ?? 0), '0');
      return scope ?? field.slice(1, -1).toUpperCase();
    };
    return this.#parts.map((part, index) => (index % 2 === 0 ? part : fill(part))).join('');
  }
}
