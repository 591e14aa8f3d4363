import { type DataFormat, type LiteralRanges, literalRanges, parseData, paths } from '@kblint/core';
import { type Importer, readScript } from './script.ts';
import { Setting } from './setting.ts';

const FORMATS: Readonly<Record<string, DataFormat>> = { '.toml': 'toml', '.json': 'json', '.jsonc': 'json' };

const isScript = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);

export const notationOf = (path: string): DataFormat | 'script' =>
  isScript(path) ? 'script' : (FORMATS[paths.extension(path)] ?? 'yaml');

export function readData(format: DataFormat, text: string): Setting {
  const value = parseData(format, text, { repeatsKeys: true });
  let ranges: LiteralRanges | undefined;
  return new Setting(value, () => {
    ranges ??= literalRanges(text, value);
    return ranges;
  });
}

const ENDINGS = ['', '.ts', '.js', '.mts', '.mjs', '.cjs', '.json', '/index.ts', '/index.js'];
const IMPORT_DEPTH = 2;
const LONGEST_IMPORT = 300_000;

/** Follows a script's relative imports. What they give has no places, since those lie in other files. */
function importerOf(path: string, textAt: (path: string) => string, depth: number): Importer {
  const modules = new Map<string, (name: string) => unknown>();
  function load(specifier: string): (name: string) => unknown {
    const base = paths.join(paths.dirname(path), specifier);
    const candidates = [...ENDINGS.map((ending) => base + ending), base.replace(/js$/, 'ts')];
    const file = candidates.find((each) => (isScript(each) || each.endsWith('.json')) && textAt(each) !== '');
    const text = file ? textAt(file) : '';
    try {
      if (!file || text.length > LONGEST_IMPORT) return () => undefined;
      const data = isScript(file) ? undefined : readSettings(file, text);
      if (data) return (name) => (name === 'default' ? data : data.at(name)).value;
      const script = readScript(text, file, importerOf(file, textAt, depth + 1));
      return (name) => script.named(name);
    } catch {
      return () => undefined;
    }
  }
  return (specifier, name) => {
    if (!specifier.startsWith('.') || depth >= IMPORT_DEPTH) return undefined;
    const module = modules.get(specifier) ?? load(specifier);
    modules.set(specifier, module);
    return module(name);
  };
}

/**
 * A script gives a list: its default export, then all else that it declares or calls. `textAt` reads what it imports.
 * Throws a `DataError`.
 */
export function readSettings(path: string, text: string, textAt = (_: string) => ''): Setting {
  if (text.trim() === '') return new Setting(undefined);
  const notation = notationOf(path);
  if (notation !== 'script') return readData(notation, text);
  const { roots, ranges } = readScript(text, path, importerOf(path, textAt, 0));
  return new Setting(roots, () => ranges);
}
