import {
  DataError,
  type DataFormat,
  ifReadable,
  LIMITS,
  nestingFault,
  parseData,
  paths,
  remember,
  withinStack,
} from '@kblint/core';
import { scriptsIn } from './html.ts';
import { jsonPlaces } from './json-places.ts';
import { isStructure, type Known, type Notation, type Places } from './places.ts';
import { readPython } from './python.ts';
import { type Importer, Script } from './script.ts';
import { parseScript } from './script-outline.ts';
import { Setting } from './setting.ts';
import { tomlPlaces } from './toml-places.ts';
import { UNKNOWN, Values } from './values.ts';
import { yamlPlaces } from './yaml-places.ts';

type TextAt = (path: string) => string;

const NOTATIONS: Readonly<Record<string, Notation>> = {
  '.toml': 'toml',
  '.json': 'json',
  '.jsonc': 'json',
  '.json5': 'json5',
  '.html': 'html',
  '.py': 'python',
};
const PLACES = { yaml: yamlPlaces, toml: tomlPlaces, json: jsonPlaces };
/** A script's name ends as `a.js`, `a.mts` or `a.tsx` do. */
const SCRIPT_NAME = /\.[cm]?[jt]sx?$/;
const IMPORT_ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.cjs', '.json', '/index.ts', '/index.js'];

/** Returns the notation that a file's name stands for. Any other file is YAML. */
export const notationOf = (path: string): Notation =>
  SCRIPT_NAME.test(path) ? 'script' : (NOTATIONS[paths.extension(path)] ?? 'yaml');

function checkDepth(value: unknown, depth = 0): void {
  if (depth > LIMITS.dataDepth) throw nestingFault();
  if (isStructure(value)) for (const child of Object.values(value)) checkDepth(child, depth + 1);
}

/** Reads YAML, TOML or JSON. Its ranges are worked out when one is first asked for. Throws a `DataError`. */
export function readData(format: DataFormat, text: string): Setting {
  const value = parseData(format, text, { repeatsKeys: true });
  checkDepth(value);
  let found: Places | undefined;
  const places = () => (found ??= PLACES[format](text, value));
  return new Setting(value, { places, hasChoices: format === 'yaml' && text.includes('!ENV') }, '', undefined, {});
}

/** Follows a script's relative imports. A file that is missing, too long or unreadable gives unknown values. */
function importerOf(path: string, textAt: TextAt, values: Values, depth = 0): Importer {
  const modules = new Map<string, (name: string) => Known>();
  function load(specifier: string): ((name: string) => Known) | undefined {
    const base = paths.join(paths.dirname(path), specifier);
    const candidates = [...IMPORT_ENDINGS.map((ending) => base + ending), base.replace(/js$/, 'ts')];
    const file = candidates.find((each) => (SCRIPT_NAME.test(each) || each.endsWith('.json')) && textAt(each) !== '');
    const text = file ? textAt(file) : '';
    if (!file || text.length > LIMITS.importedScript) return undefined;
    const data = file.endsWith('.json') ? readData('json', text) : undefined;
    if (data) return (name) => (name === 'default' ? { value: data.value } : values.get(data.value, name));
    const script = new Script([parseScript(text, file)], values, importerOf(file, textAt, values, depth + 1), true);
    return (name) => script.named(name);
  }
  return (specifier, name) => {
    if (!specifier.startsWith('.') || depth >= LIMITS.importDepth) return UNKNOWN;
    return remember(modules, specifier, () => ifReadable(() => load(specifier)) ?? (() => UNKNOWN))(name);
  };
}

function readCode(notation: Notation, text: string, path: string, values: Values, textAt: TextAt): Known {
  if (notation === 'python') return readPython(text, values);
  const importer = importerOf(path, textAt, values);
  if (notation === 'script') return new Script([parseScript(text, path)], values, importer).root();
  if (notation === 'json5') {
    // JSON5 is an expression of JavaScript. The words before it are given negative offsets.
    const head = 'export default ';
    const data = new Script([parseScript(head + text, '.ts', -head.length)], values, importer).named('default');
    const isCode = new Setting(data.value).all().some(({ isComputed, callee }) => isComputed || callee !== undefined);
    if (isCode) throw new DataError('it holds a value that is no literal; put text in quotes', 1);
    return data;
  }
  const { programs, sources } = scriptsIn(text);
  const script = new Script(programs, values, importer);
  script.imports.push(...sources);
  return script.root();
}

/** Reads a text in a given notation. Throws a `DataError`. */
export function readAs(notation: Notation, text: string, path: string, textAt: TextAt = () => ''): Setting {
  if (text.length > LIMITS.fileBytes)
    throw new DataError(`it is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB; split it`, 1);
  if (notation === 'yaml' || notation === 'toml' || notation === 'json') return readData(notation, text);
  const values = new Values();
  const root = withinStack(() => readCode(notation, text, path, values, textAt));
  return new Setting(root.value, { places: () => values.places, hasChoices: true }, '', undefined, root);
}

/**
 * Reads a config in the notation of its name. A script, and the scripts of a page of HTML, give a list: the default
 * export, then all else that is declared or called. `textAt` reads what a script imports. Throws a `DataError`.
 */
export function readSettings(path: string, text: string, textAt?: TextAt): Setting {
  return text.trim() === '' ? new Setting(undefined) : readAs(notationOf(path), text, path, textAt);
}
