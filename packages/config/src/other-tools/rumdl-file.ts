import { isRecord, paths, recordOf, strings } from '@kblint/core';
import { absolutePath } from '@kblint/files';
import type { ConfigSearch, Data, Found } from './config-search.ts';

/** A config of rumdl with all that it extends. Every key is spelled with `-`. */
export interface RumdlConfig {
  global: Data;
  /** All other tables, by name. */
  tables: Readonly<Record<string, Data>>;
}

const MAX_DEPTH = 10;
const kebab = (key: string) => key.replaceAll('_', '-');

/** The shared keys may stand at the top too, and the rules' tables under `rules`. */
function normalise(data: unknown): RumdlConfig {
  const { global, rules, ...top } = recordOf(data);
  const entries = Object.entries({ ...top, ...recordOf(rules) }).map(([key, value]) => [kebab(key), value] as const);
  const shared = [...entries.filter(([, value]) => !isRecord(value)), ...Object.entries(recordOf(global))];
  return {
    global: Object.fromEntries(shared.map(([key, value]) => [kebab(key), value])),
    tables: Object.fromEntries(entries.flatMap(([key, value]) => (isRecord(value) ? [[key, value]] : []))),
  };
}

export async function loadRumdl(search: ConfigSearch, found: Found, depth = 0): Promise<RumdlConfig> {
  const {
    global: { extends: parent, ...global },
    tables,
  } = normalise(found.data);
  if (typeof parent !== 'string') return { global, tables };
  const path = absolutePath(found.folder, parent);
  const [folder, file] = [paths.dirname(path), paths.basename(path)];
  const next =
    depth < MAX_DEPTH && (await search.find(folder, [file === 'pyproject.toml' ? [file, 'tool', 'rumdl'] : file]));
  if (!next) {
    search.lose(found.name, `extends: "${parent}" is no config that can be read, or leads in a circle.`);
    return { global, tables };
  }
  const base = await loadRumdl(search, next, depth + 1);
  const joined = ['extend-enable', 'extend-disable'].map((key) => [
    key,
    [base.global, global].flatMap((each) => strings(each[key])),
  ]);
  const merged = Object.entries(tables).map(([name, table]) => [name, { ...base.tables[name], ...table }]);
  return {
    global: { ...base.global, ...global, ...Object.fromEntries(joined) },
    tables: { ...base.tables, ...Object.fromEntries(merged) },
  };
}
