import { compareText, DataError, isRecord, parseData, UserError } from '@kblint/core';
import { decode, ioError, readBytes, writeAtomically } from '@kblint/files';

/** One known finding. It holds no line number and no message, so that neither can outdate it. */
export interface BaselineEntry {
  rule: string;
  /** What was reported. */
  text: string;
  /** A hash of its line, which tells findings with the same text apart. */
  context: string;
}

/** By path from the baseline's folder. */
export type EntriesByPath = Map<string, BaselineEntry[]>;

const isEntry = (value: unknown): value is BaselineEntry =>
  isRecord(value) && [value.rule, value.text, value.context].every((field) => typeof field === 'string');

const REMEDY = 'Check the path; if a merge broke the file, delete it and run with --update-baseline.';

function parse(text: string, name: string): EntriesByPath {
  let data: unknown;
  try {
    data = parseData('json', text);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new UserError(`${name} is no kblint baseline (line ${error.line}: ${error.message}). ${REMEDY}`);
  }
  if (isRecord(data) && typeof data.version === 'number' && data.version > 1) {
    throw new UserError(`${name} is a baseline of version ${data.version}, and this kblint reads 1. Upgrade kblint.`);
  }
  if (isRecord(data) && data.version === 1 && isRecord(data.findings)) {
    const files = Object.entries(data.findings);
    const isSound = files.every(([, list]) => Array.isArray(list) && list.every(isEntry));
    if (isSound) return new Map(files as [string, BaselineEntry[]][]);
  }
  throw new UserError(`${name} is no kblint baseline. ${REMEDY}`);
}

/** One finding to a line, in an order that does not follow the documents' lines. */
function serialise(findings: EntriesByPath): string {
  const files = [...findings]
    .filter(([, list]) => list.length > 0)
    .sort(([a], [b]) => compareText(a, b))
    .map(([path, list]) => {
      const lines = list.map(({ rule, text, context }) => `      ${JSON.stringify({ rule, text, context })}`).sort();
      return `\n    ${JSON.stringify(path)}: [\n${lines.join(',\n')}\n    ]`;
    });
  return `{\n  "version": 1,\n  "findings": {${files.join(',')}\n  }\n}\n`;
}

export class BaselineFile {
  readonly findings: EntriesByPath = new Map();
  readonly #bytes: Buffer | undefined;

  constructor(
    readonly path: string,
    private readonly name: string,
    mayBeNew: boolean,
  ) {
    try {
      this.#bytes = readBytes(path, { anySize: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw ioError('read', name, error);
      if (mayBeNew) return;
      throw new UserError(`There is no baseline ${name}. Write it with "kblint --baseline ${name} --update-baseline".`);
    }
    if (this.#bytes.length > 0) this.findings = parse(decode(this.#bytes)?.text ?? '', name);
  }

  save(): void {
    try {
      writeAtomically(this.path, Buffer.from(serialise(this.findings)), this.#bytes);
    } catch (error) {
      throw ioError('write', this.name, error);
    }
  }
}
