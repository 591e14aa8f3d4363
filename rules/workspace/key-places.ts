import type { Document, FrontmatterNode, Place, Range } from '@kblint/core';

/** JSON pointers into front matter, each with the place of its key or list item. */
export type KeyPlaces = [pointer: string, place: Place][];

export const pointerStep = (key: string): string => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`;

const unquoted = (key: string) => key.trim().replace(/^(["'])(.*)\1$/, '$2');

const ITEM = /-(?: +|$)/y;
const YAML_KEY = /("[^"]*"|'[^']*'|[^\s#"'[{][^:]*(?::\S[^:]*)*):(?: +|$)/y;

/** Reads the outline of YAML, or of JSON with one key to a line, from its indentation. */
function* indentedKeys(lines: readonly (Range & { text: string })[]): Iterable<[string, Range]> {
  const open = [{ column: -1, pointer: '', items: 0, hasValue: false }];
  const parentAt = (column: number) => {
    while ((open.at(-1)?.column ?? -1) >= column) open.pop();
    return open.at(-1) as (typeof open)[number];
  };
  for (const { text, start, end } of lines) {
    for (let at = text.search(/\S/); at >= 0 && at < text.length && text[at] !== '#'; ) {
      ITEM.lastIndex = YAML_KEY.lastIndex = at;
      const item = ITEM.exec(text);
      const match = item ?? YAML_KEY.exec(text);
      // A list may be indented no further than its key.
      const column = item ? at + 0.5 : at;
      const parent = parentAt(column);
      if (!match || parent.hasValue) break;
      const pointer = parent.pointer + pointerStep(item ? String(parent.items++) : unquoted(match[1] as string));
      yield [pointer, { start: start + at, end }];
      at += match[0].length;
      const hasValue = !item && !/^(?:[#&!{].*)?$/.test(text.slice(at));
      open.push({ column, pointer, items: 0, hasValue });
      if (!item) break;
    }
  }
}

const dotted = (name: string) =>
  (name.match(/"[^"]*"|'[^']*'|[^.\s]+/g) ?? []).map((key) => pointerStep(unquoted(key))).join('');

function* tomlKeys(lines: readonly (Range & { text: string })[]): Iterable<[string, Range]> {
  const counts = new Map<string, number>();
  let table = '';
  for (const line of lines) {
    const [, brackets, name] = /^\s*(\[\[?)([^[\],]+)\]\]?\s*(?:#.*)?$/.exec(line.text) ?? [];
    const key = /^([^=#]+)=/.exec(line.text)?.[1];
    if (name) {
      table = dotted(name);
      yield [table, line];
      if (brackets !== '[[') continue;
      const index = counts.get(table) ?? 0;
      counts.set(table, index + 1);
      table += `/${index}`;
      yield [table, line];
    } else if (key) yield [table + dotted(key), line];
  }
}

export function keyPlaces(document: Document, node: FrontmatterNode): KeyPlaces {
  const lines = document.lines.slice(node.line, node.endLine - 1);
  const keys = node.type === 'toml' ? tomlKeys(lines) : indentedKeys(lines);
  return Array.from(keys, ([pointer, range]) => [pointer, document.place(range)]);
}
