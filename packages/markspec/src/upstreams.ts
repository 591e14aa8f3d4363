import { attempt, FILE_START, paths, recordOf, strings, type Workspace } from '@kblint/core';
import type { MarkspecProject } from './project.ts';
import type { LocatedEntry } from './records.ts';
import { scenariosIn } from './scenarios.ts';

const CACHE = '.markspec/cache/upstreams';

const parse = (text: string | undefined): unknown => attempt(() => JSON.parse(text ?? ''));

/** Returns the compiled entries in one folder of the cache, or nothing if it cannot be read. */
function compiledIn(workspace: Workspace, folder: string): { path: string; entries: unknown[] } | undefined {
  const { format, file } = recordOf(recordOf(parse(workspace.readText(paths.join(folder, 'manifest.json')))).entries);
  const path = paths.join(folder, typeof file === 'string' ? paths.basename(file) : 'compiled.json');
  const text = workspace.readText(path);
  if (text !== undefined && format === 'ndjson') return { path, entries: text.split('\n').map(parse) };
  const { entries } = recordOf(parse(text));
  return typeof entries === 'object' && entries !== null ? { path, entries: Object.values(entries) } : undefined;
}

function entryOf(compiled: unknown, path: string, origin: string): LocatedEntry[] {
  const fields = recordOf(compiled);
  const text = (key: string) => strings(fields[key])[0];
  const [displayId, body = ''] = [text('displayId'), text('body')];
  const attributes = [fields.rawAttributes]
    .flat()
    .map(recordOf)
    .flatMap(({ key, value }) => (typeof key === 'string' && typeof value === 'string' ? { key, value } : []));
  if (displayId === undefined) return [];
  const described = { displayId, title: text('title') ?? '', id: text('id'), type: text('type'), body, attributes };
  const kind = { cited: fields.shape === 'Reference', legacy: false, source: 'markdown' } as const;
  return [
    { ...FILE_START, ...described, ...kind, scenarios: scenariosIn(body), labels: [], references: [], path, origin },
  ];
}

/** Returns the entries of other projects that `markspec lock` has stored, and whether each named project is there. */
export function readUpstreams(workspace: Workspace, { root, upstreams }: MarkspecProject) {
  const cache = paths.join(root, CACHE);
  const names = upstreams.length > 0 ? [...(workspace.list(cache)?.keys() ?? [])].sort() : [];
  const stored = names.flatMap((name) => {
    const compiled = compiledIn(workspace, paths.join(cache, name));
    return compiled ? { name, ...compiled } : [];
  });
  const isStored = ({ name, url = '' }: (typeof upstreams)[number]) =>
    stored.some((each) => each.name === (name ?? paths.basename(url).replace(/\.git$/, '')));
  return {
    entries: stored.flatMap(({ name, path, entries }) => entries.flatMap((each) => entryOf(each, path, name))),
    isComplete: upstreams.every(isStored),
  };
}
