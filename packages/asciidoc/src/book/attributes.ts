import { DEFAULT_ID_STYLE, type IdStyle } from '../ids.ts';

/** Something worked out from attributes. It is not `sure` if a build could make it come out otherwise. */
export interface Expansion {
  text: string;
  sure: boolean;
}

export interface Verdict {
  /** What comes out when the build passes no attributes. */
  holds: boolean;
  sure: boolean;
}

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
  readonly #entries = new Map<string, { value: string | undefined; sure: boolean }>();
  readonly #locked = new Set<string>();

  /** `undefined` unsets it. */
  set(name: string, value: string | undefined, sure = true): void {
    if (this.#locked.has(name)) return;
    const expanded = value === undefined ? undefined : this.expand(value);
    const text = expanded && expanded.text.length > LONGEST_VALUE ? `{${name}}` : expanded?.text;
    this.#entries.set(name, { value: text, sure: sure && (expanded?.sure ?? true) });
  }

  /** Sets an attribute that documents cannot change. */
  lock(name: string, value: string | undefined): void {
    this.set(name, value);
    this.#locked.add(name);
  }

  /** Notes that some builds give it another value. */
  doubt(name: string): void {
    if (!this.#locked.has(name)) this.#entries.set(name, { value: this.get(name), sure: false });
  }

  get(name: string): string | undefined {
    return this.#entries.has(name) ? this.#entries.get(name)?.value : BUILT_IN.get(name);
  }

  isMentioned(name: string): boolean {
    return this.#entries.has(name);
  }

  /** Whether it has one value in all builds, given that they leave alone what the sources do not mention. */
  isSettled(name: string): boolean {
    return this.#entries.get(name)?.sure ?? true;
  }

  /** A reference to an attribute without a value stays as it is. */
  expand(written: string): Expansion {
    let sure = true;
    const text = written.replace(REFERENCE, (reference, name: string) => {
      const value = this.get(name.toLowerCase());
      sure &&= value !== undefined && this.isSettled(name.toLowerCase());
      return value ?? reference;
    });
    return { text, sure };
  }

  idStyle(): IdStyle {
    const { prefix, separator } = DEFAULT_ID_STYLE;
    return { prefix: this.get('idprefix') ?? prefix, separator: this.get('idseparator') ?? separator };
  }

  decide(directive: 'ifdef' | 'ifndef' | 'ifeval', test: string): Verdict {
    if (directive === 'ifeval') {
      const { text, sure } = this.expand(test);
      const [, left, operator, right] = /^(.+?)([=!<>]=|[<>])(.+)$/.exec(knownParts(text).join('')) ?? [];
      if (!left || !operator || !right) return { holds: false, sure: false };
      return { holds: compare(operandOf(left), operator, operandOf(right)), sure };
    }
    const needsAll = !test.includes(',');
    const verdicts = test
      .toLowerCase()
      .split(needsAll ? '+' : ',')
      .map((name) => ({ holds: this.get(name) !== undefined, sure: this.#entries.get(name)?.sure ?? false }));
    const deciding = verdicts.filter(({ holds }) => holds !== needsAll);
    const isDefined = deciding.length > 0 ? !needsAll : needsAll;
    const sure = deciding.length > 0 ? deciding.some((each) => each.sure) : verdicts.every((each) => each.sure);
    return { holds: isDefined === (directive === 'ifdef'), sure };
  }
}
