import { isRecord, lazyImport } from '@kblint/core';
import type { Notation } from './places.ts';

const yaml = lazyImport<typeof import('js-yaml')>('js-yaml');

/** Writes a value as YAML, with brackets from `flowLevel` down. */
export const asYaml = (value: unknown, flowLevel = -1): string =>
  yaml().dump(value, { lineWidth: -1, flowLevel }).trimEnd();

/** `quote` is the mark that a script's strings have. */
function stringText(text: string, notation: Notation, quote: string): string {
  const json = JSON.stringify(text);
  if (notation !== 'script' || quote !== "'") return json;
  return `'${json.slice(1, -1).replace(/\\.|'/g, (each) => (each === "'" ? "\\'" : each === '\\"' ? '"' : each))}'`;
}

/** Writes a value as a YAML document. What JSON would leave out is left out. */
export const yamlText = (value: unknown): string => `${asYaml(JSON.parse(JSON.stringify(value)), -1)}\n`;

/** Writes a value on one line, with its key if it has one. */
export function inOneLine(value: unknown, key: string | undefined, notation: Notation, quote = '"'): string {
  if (notation === 'yaml')
    return key === undefined ? asYaml([value], 0).slice(1, -1) : asYaml({ [key]: value }, 0).slice(1, -1);
  const write = (each: unknown, name?: string) => inOneLine(each, name, notation, quote);
  if (key !== undefined) {
    const isBare = notation !== 'json' && (notation === 'toml' ? /^[\w-]+$/ : /^[A-Za-z_]\w*$/).test(key);
    return `${isBare ? key : write(key)}${notation === 'toml' ? ' =' : ':'} ${write(value)}`;
  }
  if (Array.isArray(value)) return `[${value.map((each) => write(each)).join(', ')}]`;
  if (isRecord(value))
    return `{ ${Object.entries(value)
      .map(([name, each]) => write(each, name))
      .join(', ')} }`;
  return typeof value === 'string' ? stringText(value, notation, quote) : String(value);
}

/** Writes a mapping as TOML, with one line for each key. */
export const tomlLines = (data: object): string =>
  Object.entries(data)
    .map(([key, value]) => inOneLine(value, key, 'toml'))
    .join('\n');

/** A date was read as text, and some hosts take it only without quotes. */
const QUOTED_DATE = /^(?!title:)(.*: )'(\d{4}-\d\d-\d\d[\d :T.Z+-]*)'$/gm;

/** Writes front matter, with its fences. */
export const frontMatterText = (data: object, format: string | undefined): string =>
  format === 'toml' ? `+++\n${tomlLines(data)}\n+++\n` : `---\n${asYaml(data).replace(QUOTED_DATE, '$1$2')}\n---\n`;
