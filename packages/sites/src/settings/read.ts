import { type DataFormat, type LiteralRanges, literalRanges, parseData, paths } from '@kblint/core';
import { readScript } from './script.ts';
import { Setting } from './setting.ts';

const FORMATS: Readonly<Record<string, DataFormat>> = { '.toml': 'toml', '.json': 'json', '.jsonc': 'json' };

export const isScript = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);

export function readData(format: DataFormat, text: string): Setting {
  const value = parseData(format, text, { repeatsKeys: true });
  let ranges: LiteralRanges | undefined;
  return new Setting(value, () => {
    ranges ??= literalRanges(text, value);
    return ranges;
  });
}

/** A script gives a list: its default export, then all else that it declares or calls. Throws a `DataError`. */
export function readSettings(path: string, text: string): Setting {
  if (text.trim() === '') return new Setting(undefined);
  if (!isScript(path)) return readData(FORMATS[paths.extension(path)] ?? 'yaml', text);
  const { value, ranges } = readScript(text, path);
  return new Setting(value, () => ranges);
}
