import { isRecord, keyEntry, type LiteralRanges, type Range } from '@kblint/core';

/** Stands for a value that a script works out. */
export const COMPUTED = Symbol('computed');

/** A value in a config file, which may be absent, with its place in the file. */
export class Setting {
  constructor(
    readonly value: unknown,
    private readonly ranges: () => LiteralRanges | undefined = () => undefined,
    /** Its key or index. */
    readonly key = '',
    readonly parent?: Setting,
  ) {}

  get exists(): boolean {
    return this.value !== undefined;
  }

  get isComputed(): boolean {
    return this.value === COMPUTED;
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  /** A string or a number, as text. */
  get text(): string | undefined {
    return typeof this.value === 'string' || typeof this.value === 'number' ? String(this.value) : undefined;
  }

  /** The texts of a setting that may be one value or a list. */
  get texts(): string[] {
    return (this.isList ? this.children : [this]).flatMap(({ text }) => text ?? []);
  }

  /** The items of a list, or the values of a mapping. */
  get children(): Setting[] {
    const { value } = this;
    return typeof value === 'object' && value ? Object.keys(value).map((key) => this.#child(key)) : [];
  }

  /** Where a string stands, without its quotes. */
  get range(): Range | undefined {
    return this.#rangeOf(this.key);
  }

  get keyRange(): Range | undefined {
    return this.#rangeOf(keyEntry(this.key));
  }

  #rangeOf(entry: string): Range | undefined {
    const holder = this.parent?.value;
    return typeof holder === 'object' && holder ? this.ranges()?.get(holder)?.get(entry) : undefined;
  }

  #child(key: string): Setting {
    const { value } = this;
    const has = typeof value === 'object' && value !== null && Object.hasOwn(value, key);
    return new Setting(has ? (value as Record<string, unknown>)[key] : undefined, this.ranges, key, this);
  }

  /** Follows keys, in any letter case. */
  at(...[key, ...rest]: readonly (string | number)[]): Setting {
    if (key === undefined) return this;
    const wanted = String(key);
    const names = isRecord(this.value) && !Object.hasOwn(this.value, wanted) ? Object.keys(this.value) : [];
    return this.#child(names.find((name) => name.toLowerCase() === wanted.toLowerCase()) ?? wanted).at(...rest);
  }

  /** Itself and all that it holds, in order. What a script refers to twice comes once. */
  all(): Setting[] {
    const found: Setting[] = [];
    const seen = new Set<unknown>();
    const pending: Setting[] = [this];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (seen.has(next.value)) continue;
      if (typeof next.value === 'object' && next.value) seen.add(next.value);
      found.push(next);
      for (const child of next.children.reverse()) pending.push(child);
    }
    return found;
  }

  /** The values of a key at any depth. */
  find(key: string): Setting[] {
    return this.all().filter((each) => each.key === key && each !== this);
  }

  /** The first value of a key at any depth. */
  first(key: string): Setting {
    return this.find(key)[0] ?? new Setting(undefined);
  }

  /** The argument lists of a script's calls to a function or method. */
  calls(name: string): Setting[] {
    return this.find('()').flatMap(({ text, parent }) => (text === name && parent ? parent : []));
  }

  /** The keys that lead to it. */
  get keys(): string[] {
    return this.parent ? [...this.parent.keys, this.key] : [];
  }

  /** The settings that hold it, the nearest first. */
  get ancestors(): Setting[] {
    return this.parent ? [this.parent, ...this.parent.ancestors] : [];
  }
}
