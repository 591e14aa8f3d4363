import { isRecord, type Range } from '@kblint/core';
import { COMPUTED, isStructure, type Known, type Place, type Places } from './places.ts';

/** A file works out its places when they are first asked for. */
interface Origin {
  places(): Places;
  /** Without choices, a walk of the tree has no need of the places. */
  hasChoices: boolean;
}

/** This is a value in a config file, which may be absent, with its place in the file. */
export class Setting {
  readonly #origin?: Origin;
  readonly #ownPlace?: Place;

  constructor(
    readonly value: unknown,
    origin?: Origin,
    /** This is its key or index. */
    readonly key = '',
    readonly parent?: Setting,
    place?: Place,
  ) {
    this.#origin = origin;
    this.#ownPlace = place;
  }

  /** Returns what the editor needs to know of a setting. */
  static placeOf(setting: Setting): Place {
    return setting.#place;
  }

  get #place(): Place {
    return this.#ownPlace ?? this.#origin?.places().get(this.parent?.value, this.key) ?? {};
  }

  get #choices(): Known[] | undefined {
    return this.#origin?.hasChoices ? this.#place.choices : undefined;
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  get isComputed(): boolean {
    return this.value === COMPUTED;
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  /** Returns a string or a number, as text. */
  get text(): string | undefined {
    return typeof this.value === 'string' || typeof this.value === 'number' ? String(this.value) : undefined;
  }

  /** Returns the texts of a setting that may be one value or a list. */
  get texts(): string[] {
    return (this.isList ? this.children : [this]).flatMap(({ text }) => text ?? []);
  }

  /** Returns the items of a list, or the values of a mapping. */
  get children(): Setting[] {
    const { value } = this;
    return isStructure(value) ? Object.keys(value).map((key) => this.#child(key)) : [];
  }

  /** Returns where a string stands, without its quotes. */
  get range(): Range | undefined {
    return typeof this.value === 'string' ? this.#place.range : undefined;
  }

  get keyRange(): Range | undefined {
    return this.#place.keyRange;
  }

  /** Returns each value that it may have, as in `a ? b : c`, `env || 'x'` or `!ENV [NAME, x]`. An unknown one is computed. */
  get possibilities(): Setting[] {
    const choices = this.#choices;
    if (!choices) return this.exists ? [this] : [];
    const { keyRange, member, module } = this.#place;
    return choices.map(
      (each) => new Setting(each.value, this.#origin, this.key, this.parent, { module, ...each, keyRange, member }),
    );
  }

  /** Returns the texts among its possibilities. */
  get possibleTexts(): string[] {
    return [...new Set(this.possibilities.flatMap(({ text }) => text ?? []))];
  }

  /** Returns its YAML tag as written, such as `!ENV`. */
  get tag(): string | undefined {
    return this.#place.tag;
  }

  /** Returns the last name of the function, if this is a call. */
  get callee(): string | undefined {
    return this.#child('()').text;
  }

  /** Returns the specifier of the module that a script's value comes from. */
  get module(): string | undefined {
    return this.#place.module;
  }

  /** Returns the name under which its module exports a script's value. */
  get exported(): string | undefined {
    return this.#place.exported;
  }

  /** Returns all specifiers that its script imports or requires, and in HTML the `src` of each script. */
  get imports(): string[] {
    return this.#place.source?.code.imports ?? [];
  }

  /** Returns the strings and pieces of templates in the source of a script's value. */
  get literals(): string[] {
    const { source } = this.#place;
    return source?.code.literals(source) ?? [];
  }

  /** Returns the value that its script gives to a variable or property of this last name, as in `window.name = {}`. */
  assigned(name: string): Setting {
    const known = this.#place.source?.code.assigned(name);
    return known ? new Setting(known.value, this.#origin, name, this, known) : this.#child(name);
  }

  #child(key: string): Setting {
    const { value } = this;
    const has = isStructure(value) && Object.hasOwn(value, key);
    return new Setting(has ? value[key] : undefined, this.#origin, key, this);
  }

  /** Follows keys, in any letter case. */
  at(...[key, ...rest]: readonly (string | number)[]): Setting {
    if (key === undefined) return this;
    const wanted = String(key);
    const names = isRecord(this.value) && !Object.hasOwn(this.value, wanted) ? Object.keys(this.value) : [];
    return this.#child(names.find((name) => name.toLowerCase() === wanted.toLowerCase()) ?? wanted).at(...rest);
  }

  /** Returns itself and all that it holds or may hold, in order. What a script refers to twice comes once. */
  all(): Setting[] {
    const found: Setting[] = [];
    const seen = new Set<unknown>();
    const pending: Setting[] = [this];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next.#choices) pending.push(...next.possibilities.filter(({ value }) => isStructure(value)).reverse());
      if (seen.has(next.value)) continue;
      if (isStructure(next.value)) seen.add(next.value);
      found.push(next);
      for (const child of next.children.reverse()) pending.push(child);
    }
    return found;
  }

  /** Returns the values of a key at any depth. */
  find(key: string): Setting[] {
    return this.all().filter((each) => each.key === key && each !== this);
  }

  /** Returns the first value of a key at any depth. */
  first(key: string): Setting {
    return this.find(key)[0] ?? new Setting(undefined);
  }

  /** Returns the arguments of a script's calls to a function or method, such as `use` or `md.use`, at any depth. */
  calls(name: string): Setting[] {
    const all = this.all();
    const found = new Map(all.filter(({ callee }) => callee === name).map((call) => [call.value, call]));
    for (const each of all) {
      const { source } = each.#place;
      for (const call of source?.code.calls(name, source) ?? []) {
        if (!found.has(call.value)) found.set(call.value, new Setting(call.value, this.#origin, '', each, call));
      }
    }
    return [...found.values()];
  }

  /** Returns the keys that lead to it. */
  get keys(): string[] {
    return this.parent ? [...this.parent.keys, this.key] : [];
  }

  /** Returns the settings that hold it, the nearest first. */
  get ancestors(): Setting[] {
    return this.parent ? [this.parent, ...this.parent.ancestors] : [];
  }
}
