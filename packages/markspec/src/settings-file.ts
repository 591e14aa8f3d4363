import { DataError, didYouMean, isRecord, orFault, type Place, quote, Source } from '@kblint/core';
import { readData, type Setting } from '@kblint/data';

/** This is something wrong in one of MarkSpec's own files. */
export interface SettingsFault {
  path: string;
  place: Place;
  message: string;
  /** This is MarkSpec's code for it, if it has one. */
  code?: string;
  minor?: boolean;
}

/** Reads one of MarkSpec's YAML files, and notes each fault at its line. */
export class SettingsFile {
  /** This is missing if the text is no YAML. */
  readonly top: Setting | undefined;
  readonly #source: Source;

  /** `codes` are those for a text that is no YAML, and for a value of the wrong shape. */
  constructor(
    readonly path: string,
    text: string,
    private readonly faults: SettingsFault[],
    private readonly codes: { syntax?: string; shape?: string } = {},
  ) {
    this.#source = new Source(text);
    const top = orFault(() => readData('yaml', this.#source.text));
    if (!(top instanceof DataError)) this.top = top;
    else {
      const start = this.#source.lineStarts[top.line - 1] ?? 0;
      const place = this.#source.place({ start, end: start });
      faults.push({ path, place, code: codes.syntax, message: `The file is not valid YAML: ${top.message}` });
    }
  }

  fail(at: Setting, message: string, code = this.codes.shape, minor?: boolean): undefined {
    const range = [at, ...at.ancestors]
      .map((each) => each.keyRange ?? each.range ?? each.children[0]?.keyRange)
      .find(Boolean);
    this.faults.push({
      path: this.path,
      place: this.#source.place(range ?? { start: 0, end: 0 }),
      message,
      code,
      minor,
    });
    return undefined;
  }

  #expect(at: Setting, isFit: boolean, expected: string): boolean {
    if (isFit || !at.exists || at.value === null) return isFit;
    this.fail(
      at,
      `${at.keys.length > 0 ? quote(at.keys.join('.')) : 'The file'} has the wrong shape; expected ${expected}`,
    );
    return false;
  }

  /** Returns the values of a mapping. With `known`, any other key is a fault. */
  mapping(at: Setting, known?: readonly string[], code?: string): Setting[] {
    const children = this.#expect(at, isRecord(at.value), 'keys with values') ? at.children : [];
    for (const child of children) {
      if (!known || known.includes(child.key)) continue;
      const hint = didYouMean(child.key, known) || ` Expected one of ${known.join(', ')}`;
      this.fail(child, `The key ${quote(child.key)} is unknown.${hint}`, code);
    }
    return children;
  }

  list(at: Setting): Setting[] {
    return this.#expect(at, at.isList, 'a list') ? at.children : [];
  }

  text(at: Setting): string | undefined {
    return this.#expect(at, at.text !== undefined, 'a text') ? at.text : undefined;
  }

  texts(at: Setting): string[] {
    return this.list(at).flatMap((each) => this.text(each) ?? []);
  }

  flag(at: Setting): boolean | undefined {
    return this.#expect(at, typeof at.value === 'boolean', 'true or false') ? at.value === true : undefined;
  }

  choice(at: Setting, choices: readonly string[]): string | undefined {
    return this.#expect(at, choices.includes(at.text ?? ''), `one of ${choices.join(', ')}`) ? at.text : undefined;
  }

  /** Returns the text of a key that has to be there. */
  required(holder: Setting, key: string, code?: string): string | undefined {
    const at = holder.at(key);
    return at.exists && at.value !== null
      ? this.text(at)
      : this.fail(holder, `The key ${quote(key)} is missing; expected it here`, code);
  }
}
