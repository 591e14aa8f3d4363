import { quote } from '@kblint/core';
import { DEFAULT_ID_STYLE, type IdStyle } from '../ids.ts';

/** Something worked out from attributes. */
export interface Expansion {
  text: string;
  /** Why a build could make it come out otherwise, if one could. */
  doubt?: string;
  /** An attribute in it that has its value from an `ifndef`. */
  byDefault?: string;
}

export interface Verdict {
  /** What comes out when the build passes no attributes. */
  holds: boolean;
  doubt?: string;
}

type Entry = Omit<Expansion, 'text'> & { value: string | undefined };

const upToBuild = (name: string) => `the build may set the attribute ${quote(name)}`;

/** A value that doubles with each entry would soon fill the memory. */
const LONGEST_VALUE = 4096;
const REFERENCE = /(?<!\\)\{([\p{L}\p{N}_][\p{L}\p{N}_:-]*)\}/gu;
const BUILT_IN = new Map(
  Object.entries({
    empty: '',
    blank: '',
    sp: ' ',
    nbsp: '&#160;',
    zwsp: '&#8203;',
    plus: '+',
    cpp: 'C++',
    sectids: '',
  }),
);

export const hasReference = (text: string): boolean => text.search(REFERENCE) >= 0;

/** The text around the references that could not be expanded. */
export const knownParts = (text: string): string[] => text.split(REFERENCE).filter((_, index) => index % 2 === 0);

function compare(left: string | number, operator: string, right: string | number): boolean {
  if (operator === '==' || operator === '!=') return (left === right) === (operator === '==');
  if (left === right) return operator.endsWith('=');
  return operator.startsWith('<') === left < right;
}

function operandOf(written: string): string | number {
  const text = written.trim();
  return /^(["']).*\1$/.test(text) ? text.slice(1, -1) : /^-?\d/.test(text) ? Number.parseFloat(text) : text;
}

/** The attributes at one place in a book. One that the sources never set may still be passed by the build. */
export class Attributes {
  readonly #entries = new Map<string, Entry>();
  readonly #locked = new Set<string>();

  /** `undefined` unsets it. */
  set(name: string, value: string | undefined, doubt?: string, byDefault?: string): void {
    if (this.#locked.has(name)) return;
    const expanded = value === undefined ? undefined : this.expand(value);
    const text = expanded && expanded.text.length > LONGEST_VALUE ? `{${name}}` : expanded?.text;
    this.#entries.set(name, {
      value: text,
      doubt: doubt ?? expanded?.doubt,
      byDefault: byDefault ?? expanded?.byDefault,
    });
  }

  /** Sets an attribute that documents cannot change. */
  lock(name: string, value: string | undefined): void {
    this.set(name, value);
    this.#locked.add(name);
  }

  /** Notes that some builds give it another value. */
  doubt(name: string, doubt = upToBuild(name)): void {
    if (!this.#locked.has(name)) this.#entries.set(name, { value: this.get(name), doubt });
  }

  get(name: string): string | undefined {
    return this.#entries.has(name) ? this.#entries.get(name)?.value : BUILT_IN.get(name);
  }

  isMentioned(name: string): boolean {
    return this.#entries.has(name);
  }

  /** Whether it has one value in all builds, given that they leave alone what the sources do not mention. */
  isSettled(name: string): boolean {
    const { doubt, byDefault } = this.basisOf(name);
    return !doubt && !byDefault;
  }

  basisOf(name: string): Omit<Expansion, 'text'> {
    return this.#entries.get(name) ?? {};
  }

  /** A reference to an attribute without a value stays as it is. */
  expand(written: string): Expansion {
    const expansion: Expansion = { text: written };
    expansion.text = written.replace(REFERENCE, (reference, spelled: string) => {
      const name = spelled.toLowerCase();
      const [value, entry] = [this.get(name), this.#entries.get(name)];
      expansion.doubt ??= value === undefined ? upToBuild(name) : entry?.doubt;
      expansion.byDefault ??= entry?.byDefault;
      return value ?? reference;
    });
    return expansion;
  }

  idStyle(): IdStyle {
    const { prefix, separator } = DEFAULT_ID_STYLE;
    return { prefix: this.get('idprefix') ?? prefix, separator: this.get('idseparator') ?? separator };
  }

  decide(directive: 'ifdef' | 'ifndef' | 'ifeval', test: string): Verdict {
    if (directive === 'ifeval') {
      const { text, byDefault, doubt = byDefault && upToBuild(byDefault) } = this.expand(test);
      const [, left, operator, right] = /^(.+?)([=!<>]=|[<>])(.+)$/.exec(knownParts(text).join('')) ?? [];
      if (!left || !operator || !right) return { holds: false, doubt: doubt ?? 'an ifeval around it compares nothing' };
      return { holds: compare(operandOf(left), operator, operandOf(right)), doubt };
    }
    const needsAll = !test.includes(',');
    const verdicts = test
      .toLowerCase()
      .split(needsAll ? '+' : ',')
      .map((name) => ({
        holds: this.get(name) !== undefined,
        doubt: this.#entries.has(name) ? this.#entries.get(name)?.doubt : upToBuild(name),
      }));
    const deciding = verdicts.filter(({ holds }) => holds !== needsAll);
    const isDefined = deciding.length > 0 ? !needsAll : needsAll;
    const witness = deciding.find(({ doubt }) => !doubt) ?? deciding[0] ?? verdicts.find(({ doubt }) => doubt);
    return { holds: isDefined === (directive === 'ifdef'), doubt: witness?.doubt };
  }
}
