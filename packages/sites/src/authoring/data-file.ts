import { isDeepStrictEqual } from 'node:util';
import { applyEdits, DataError, type Edit, isRecord, type Range } from '@kblint/core';
import { readData, readSettings } from '../settings/read.ts';
import type { Setting } from '../settings/setting.ts';
import { asYaml, inOneLine, tomlLines } from './data-text.ts';
import { type Member, membersAround, type Notation, TABLE_HEADER } from './members.ts';

const insertAt = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });

function withAdded(
  data: unknown,
  [step, ...rest]: readonly string[],
  key: string | undefined,
  value: unknown,
): unknown {
  if (Array.isArray(data) && step !== undefined)
    return data.with(Number(step), withAdded(data[Number(step)], rest, key, value));
  const mapping = isRecord(data) ? data : {};
  if (step !== undefined) return { ...mapping, [step]: withAdded(mapping[step], rest, key, value) };
  return key === undefined ? [data ?? [], [value]].flat() : { ...mapping, [key]: value };
}

/** Edits to YAML, TOML, JSON and the literals of a script, which leave comments and layout alone. */
export class DataFile {
  readonly settings: Setting;

  constructor(
    readonly text: string,
    readonly notation: Notation,
    private readonly path = '',
  ) {
    this.settings = notation === 'script' ? readSettings(path, text) : readData(notation, text);
  }

  /** Nothing if it cannot be read. */
  static read(text: string, notation: Notation, path?: string): DataFile | undefined {
    try {
      return new DataFile(text, notation, path);
    } catch (error) {
      if (error instanceof DataError) return undefined;
      throw error;
    }
  }

  after(edits: readonly Edit[]): DataFile | undefined {
    return DataFile.read(applyEdits(this.text, edits), this.notation, this.path);
  }

  /** Found from a string or key in it. */
  #memberOf(setting: Setting): Member | undefined {
    for (const inner of setting.all()) {
      const range = inner.keyRange ?? inner.range;
      const depth = inner.ancestors.length - setting.ancestors.length;
      if (range) return membersAround(this.text, this.notation, range.start)[depth];
    }
    return undefined;
  }

  #lineOf(offset: number): Range {
    const end = this.text.indexOf('\n', offset);
    return { start: this.text.slice(0, offset).lastIndexOf('\n') + 1, end: end < 0 ? this.text.length : end };
  }

  #standsAlone({ start, end, commaAfter }: Member): boolean {
    const last = commaAfter === undefined ? end : commaAfter + 1;
    const [before, after] = [
      this.text.slice(this.#lineOf(start).start, start),
      this.text.slice(last, this.#lineOf(last).end),
    ];
    return before.trim() === '' && /^\s*(?:$|#|\/\/)/.test(after);
  }

  remove(setting: Setting): Edit[] | undefined {
    const member = this.#memberOf(setting);
    if (!member) return undefined;
    const { start, end, style, commaBefore, commaAfter } = member;
    const pastSpace = (offset: number, space = /^\s*/) =>
      offset + (space.exec(this.text.slice(offset))?.[0].length ?? 0);
    if (this.#standsAlone(member)) {
      const last = this.#lineOf(commaAfter ?? end).end;
      const lines = {
        start: this.#lineOf(start).start,
        end: pastSpace(last, style === 'table' ? /^\n+/ : /^\n/),
        text: '',
      };
      const isLast = commaAfter === undefined && commaBefore !== undefined;
      return isLast ? [{ start: commaBefore, end: commaBefore + 1, text: '' }, lines] : [lines];
    }
    if (style !== 'flow' || commaAfter !== undefined)
      return [{ start, end: pastSpace(commaAfter === undefined ? end : commaAfter + 1), text: '' }];
    return [{ start: commaBefore ?? start, end, text: '' }];
  }

  /** A member to stand in the place of another, or beside it. */
  #like({ start, end, style }: Member, value: unknown, key: string | undefined): string {
    const { text, notation } = this;
    const source = text.slice(start, end);
    if (style === 'table') {
      const [header, second = ''] = source.split('\n');
      return `${header}\n${tomlLines(Object(value)).replace(/^/gm, /^\s*/.exec(second)?.[0] ?? '')}`;
    }
    const quote = /["']/.exec(source)?.[0];
    const indent = ' '.repeat(start - this.#lineOf(start).start);
    if (notation === 'yaml' && style === 'block')
      return asYaml(key === undefined ? [value] : { [key]: value }).replaceAll('\n', `\n${indent}`);
    return inOneLine(value, key, notation, quote);
  }

  /** With a key, it is a property. */
  insertAfter(setting: Setting, value: unknown, key?: string): Edit[] | undefined {
    const member = this.#memberOf(setting);
    if (!member) return undefined;
    const { start, end, style, commaAfter } = member;
    const source = this.#like(member, value, key);
    const indent = this.text.slice(this.#lineOf(start).start, start).replace(/\S/g, ' ');
    if (style !== 'flow') return [insertAt(end, `${style === 'table' ? '\n' : ''}\n${indent}${source}`)];
    if (!this.#standsAlone(member)) return [insertAt(end, `, ${source}`)];
    if (commaAfter === undefined) return [insertAt(end, `,\n${indent}${source}`)];
    return [insertAt(this.#lineOf(commaAfter).end, `\n${indent}${source},`)];
  }

  #append(lines: string, offset = this.text.length): Edit[] {
    const above = this.text.slice(0, offset).trimEnd();
    return [above ? insertAt(above.length, `\n${lines}`) : insertAt(0, `${lines}\n`)];
  }

  #add(holder: Setting, key: string | undefined, value: unknown): Edit[] | undefined {
    const { text, notation } = this;
    const { parent } = holder;
    const last = holder.children.at(-1);
    if (!parent && key !== undefined && notation === 'yaml') return this.#append(asYaml({ [key]: value }));
    if (!parent && notation === 'toml')
      return this.#append(inOneLine(value, key, notation), TABLE_HEADER.exec(text)?.index);
    if (last) return this.insertAfter(last, value, key);
    if (notation === 'toml' && key !== undefined) {
      const [line, header] = [inOneLine(value, key, notation), holder.keyRange];
      return header
        ? this.#append(line, this.#lineOf(header.end).end)
        : this.#append(`\n[${holder.keys.join('.')}]\n${line}`);
    }
    const whole = withAdded(holder.value, [], key, value);
    if (!holder.exists) return parent && this.#add(parent, holder.key, whole);
    const member = this.#memberOf(holder);
    return member && [{ start: member.start, end: member.end, text: this.#like(member, whole, holder.key) }];
  }

  /** Adds an item to a list, or a property to a mapping. Either is made if it is not there. */
  add(holder: Setting, key: string | undefined, value: unknown): Edit[] | undefined {
    const edits = this.#add(holder, key, value);
    const wanted = withAdded(this.settings.value, holder.keys, key, value);
    // A clone has the same prototypes, whichever parser made the data.
    const isRight =
      edits && isDeepStrictEqual(structuredClone(this.after(edits)?.settings.value), structuredClone(wanted));
    return isRight ? edits : undefined;
  }
}
