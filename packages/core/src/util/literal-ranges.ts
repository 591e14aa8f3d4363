import type { Range } from '../document/source.ts';

/** Where the strings of parsed data stand, without their quotes: by the list or mapping that holds them, then by key. */
export type LiteralRanges = Map<object, Map<string, Range>>;

/** The entry under which the place of a key itself is kept. */
export const keyEntry = (key: string): string => `\0${key}`;

const BEFORE = /(?:^|[\s"'[{,=.])$/;
const AFTER_VALUE = /["']|[ \t]*(?:$|[\],}])|[ \t]+#/my;
const AFTER_KEY = /["']?[ \t]*[:=.\]]/y;

/**
 * The parsers of YAML, TOML and JSON keep no places, so keys and strings are looked for in the order of the data. One
 * that is written with escapes, or over several lines, is not found.
 */
export function literalRanges(text: string, data: unknown): LiteralRanges {
  const ranges: LiteralRanges = new Map();
  const absent = new Set<string>();
  let cursor = 0;
  const search = (word: string, after: RegExp, from: number): Range | undefined => {
    for (let start = text.indexOf(word, from); start >= 0; start = text.indexOf(word, start + 1)) {
      const lineStart = text.lastIndexOf('\n', start) + 1;
      after.lastIndex = start + word.length;
      const isComment = /^\s*(?:#|\/\/)/.test(text.slice(lineStart, Math.min(start, lineStart + 80)));
      if (BEFORE.test(text.charAt(start - 1)) && after.test(text) && !isComment)
        return { start, end: start + word.length };
    }
    return undefined;
  };
  const locate = (holder: object, entry: string, word: string, after: RegExp) => {
    // A mapping's numeric keys, and the tables of TOML, need not come in the order of the text.
    const range = word === '' || absent.has(word) ? undefined : (search(word, after, cursor) ?? search(word, after, 0));
    if (!range) return void absent.add(word);
    cursor = range.end;
    ranges.get(holder)?.set(entry, range);
  };
  const visit = (holder: unknown) => {
    if (typeof holder !== 'object' || holder === null || ranges.has(holder)) return;
    ranges.set(holder, new Map());
    for (const [key, value] of Object.entries(holder)) {
      if (!Array.isArray(holder)) locate(holder, keyEntry(key), key, AFTER_KEY);
      if (typeof value === 'string') locate(holder, key, value, AFTER_VALUE);
      else visit(value);
    }
  };
  visit(data);
  return ranges;
}
