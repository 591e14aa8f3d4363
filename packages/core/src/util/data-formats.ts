import { LIMITS } from '../document/limits.ts';
import { messageOf } from './errors.ts';
import { lazyImport } from './lazy.ts';

const yaml = lazyImport<typeof import('js-yaml')>('js-yaml');
const toml = lazyImport<typeof import('smol-toml')>('smol-toml');
const jsonc = lazyImport<typeof import('jsonc-parser')>('jsonc-parser');

export type DataFormat = 'yaml' | 'toml' | 'json';

/** A syntax error in YAML, TOML or JSON. `line` starts at 1. */
export class DataError extends Error {
  constructor(
    message: string,
    readonly line: number,
  ) {
    super(message);
  }
}

/** Returns what a reader gives, or the `DataError` that it throws. */
export function orFault<Value>(read: () => Value): Value | DataError {
  try {
    return read();
  } catch (error) {
    if (error instanceof DataError) return error;
    throw error;
  }
}

/** Returns what a reader gives, or nothing if it throws a `DataError`. */
export function ifReadable<Value>(read: () => Value): Value | undefined {
  const result = orFault(read);
  return result instanceof DataError ? undefined : result;
}

/** Returns the refusal of values that lie too deep in each other. */
export const nestingFault = (line = 1): DataError =>
  new DataError(`it is nested past the limit of ${LIMITS.dataDepth} levels; flatten it`, line);

/** Runs a recursive reader. Input that overflows the stack, before any limit can be checked, is refused as too deep. */
export function withinStack<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof RangeError ? nestingFault() : error;
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Returns a mapping as it is, and an empty one for any other value. */
export const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

/** The strings of a setting that may be one value or a list. */
export const strings = (value: unknown): string[] => [value].flat().filter((each) => typeof each === 'string');

let yamlSchema: import('js-yaml').Schema | undefined;

/** Dates stay strings, merge keys work, and a host's own tags (`!ENV`) are read as plain values. */
function lenientSchema(): import('js-yaml').Schema {
  const { CORE_SCHEMA, Type } = yaml();
  const merge = new Type('tag:yaml.org,2002:merge', { kind: 'scalar', resolve: (text) => text === '<<' });
  const anyTag = (['scalar', 'sequence', 'mapping'] as const).map((kind) => new Type('', { kind, multi: true }));
  yamlSchema ??= CORE_SCHEMA.extend({ implicit: [merge], explicit: anyTag });
  return yamlSchema;
}

/** Aliases share objects, so a few lines can stand for billions of values, or for a cycle. */
function checkExpansion(data: unknown): void {
  const pending = [data];
  for (let count = 0; pending.length > 0; ) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null) continue;
    for (const child of Object.values(value)) {
      if (++count > LIMITS.yamlValues) {
        throw new DataError(`its aliases expand past the limit of ${LIMITS.yamlValues} values; use fewer aliases`, 1);
      }
      pending.push(child);
    }
  }
}

/** The parser tells this where it opens and closes each node, and with which value. */
type YamlListener = (event: 'open' | 'close', state: { position: number; result: unknown }) => void;

/** Parses YAML, and throws a `DataError`. */
export function parseYaml(text: string, repeatsKeys: boolean, listener?: YamlListener): unknown {
  let data: unknown;
  try {
    data = yaml().load(text, { schema: yamlSchema ?? lenientSchema(), json: repeatsKeys, listener });
  } catch (error) {
    const { reason, mark } = error as { reason?: string; mark?: { line: number } };
    throw new DataError(reason ?? messageOf(error), (mark?.line ?? 0) + 1);
  }
  if (text.includes('*')) checkExpansion(data);
  return data;
}

function parseToml(text: string): unknown {
  try {
    // Through JSON, so that dates become strings as they do in YAML.
    return JSON.parse(JSON.stringify(toml().parse(text)));
  } catch (error) {
    const reason = messageOf(error).replace(/^Invalid TOML document: |\n.*/gs, '');
    throw new DataError(reason, (error as { line?: number }).line ?? 1);
  }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const errors: import('jsonc-parser').ParseError[] = [];
    const data: unknown = jsonc().parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const [first] = errors;
    if (!first) return data;
    const reason = jsonc()
      .printParseErrorCode(first.error)
      .replace(/\B[A-Z]/g, ' $&');
    throw new DataError(reason.toLowerCase(), text.slice(0, first.offset).split(/\r\n?|\n/).length);
  }
}

/** Parses YAML, TOML or JSON (comments allowed), and throws a `DataError`. Ruby and Python take a YAML key twice. */
export function parseData(format: DataFormat, text: string, { repeatsKeys = false } = {}): unknown {
  if (format === 'yaml') return parseYaml(text, repeatsKeys);
  return format === 'toml' ? parseToml(text) : withinStack(() => parseJson(text));
}
