import { groupBy } from '@kblint/core';
import { allDeclaredKeys, type MarkspecProject, scenarioOf } from '@kblint/markspec';
import type { Project } from '@kblint/project';
import type { TracedEntry } from './trace.ts';

// These are the shapes that MarkSpec's own `compile` gives, so that what reads those can read kblint's.

const locationOf = (project: Project, path: string, { line, column }: { line: number; column: number }) => ({
  file: project.relative(path),
  line,
  column,
});

/** Returns the values of each of an entry's keys. A list is split into its items. */
function typedAttributesOf({ attributes, references, labels }: TracedEntry): Record<string, string[]> {
  const valuesOf = (name: string) => {
    const items =
      name === 'Labels'
        ? labels.map((each) => each.name)
        : references.flatMap(({ relation, target }) => (relation === name ? target : []));
    return items.length > 0 ? items : attributes.flatMap(({ key, value }) => (key === name ? value : []));
  };
  return Object.fromEntries(attributes.map(({ key }) => [key, valuesOf(key)]));
}

/** Returns an entry in its compiled form. */
export const compiledEntry = (project: Project, entry: TracedEntry) => ({
  displayId: entry.displayId,
  id: entry.id,
  shape: entry.cited ? 'Reference' : 'Authored',
  type: entry.declaredType,
  title: entry.title,
  body: entry.body,
  rawAttributes: entry.attributes,
  typedAttributes: typedAttributesOf(entry),
  location: locationOf(project, entry.path, entry),
  source: { kind: entry.source },
  origin: entry.origin,
});

/** Returns the links that an entry writes, in their compiled form. */
export const compiledLinks = (project: Project, { displayId, path, outgoing }: TracedEntry) =>
  outgoing.flatMap(({ name, relation, references }) =>
    references.map((reference) => ({
      from: displayId,
      to: name,
      kind: relation.toLowerCase(),
      location: locationOf(project, path, reference),
      locator: scenarioOf(reference) ?? reference.locator?.replace(/^\[|\]$/g, ''),
    })),
  );

/** Returns some entries with their links. Of entries that share a display id, the first counts. */
export function compile(project: Project, entries: readonly TracedEntry[]) {
  const byId = new Map<string, TracedEntry>();
  for (const entry of entries) if (!byId.has(entry.displayId)) byId.set(entry.displayId, entry);
  const links = [...byId.values()].flatMap((entry) => compiledLinks(project, entry));
  const grouped = (end: 'from' | 'to') => Object.fromEntries(groupBy(links, (link) => link[end]));
  return {
    entries: Object.fromEntries(Array.from(byId, ([id, entry]) => [id, compiledEntry(project, entry)])),
    links,
    forward: grouped('from'),
    reverse: grouped('to'),
  };
}

/** From this many entries on, each has a line of its own, so that a reader need not load them all. */
const FIRST_AS_LINES = 1000;

const asJson = (value: unknown) => `${JSON.stringify(value, undefined, 2)}\n`;

/** Returns the files of a compiled folder by their names. The manifest comes last, since it names the others. */
export function compiledFolder(
  { entries, links }: ReturnType<typeof compile>,
  { name, version, profile, upstreams }: MarkspecProject,
  release: string,
): Record<string, string> {
  const inverses = new Map(
    allDeclaredKeys(profile).flatMap(({ name, inverse }) => (inverse ? [[name.toLowerCase(), inverse]] : [])),
  );
  const edges = links.flatMap(({ from, to, kind }) => {
    const inverse = inverses.get(kind)?.toLowerCase();
    return [
      { from, to, kind, generated: false },
      ...(inverse ? [{ from: to, to: from, kind: inverse, generated: true }] : []),
    ];
  });
  const all = Object.values(entries);
  const isInline = all.length < FIRST_AS_LINES;
  const placeOf = (part: string) =>
    isInline ? { format: 'inline', file: 'compiled.json' } : { format: 'ndjson', file: `${part}.ndjson` };
  const manifest = asJson({
    markspecSchemaVersion: 1,
    generator: { release: `kblint ${release}`, coreSchema: 1 },
    project: { name, version },
    counts: { entries: all.length, edges: edges.length },
    entries: placeOf('entries'),
    edges: placeOf('edges'),
    federation: upstreams.flatMap(({ url }) => url ?? []),
  });
  if (isInline) return { 'compiled.json': asJson({ entries, edges }), 'manifest.json': manifest };
  const asLines = (values: readonly unknown[]) => values.map((value) => `${JSON.stringify(value)}\n`);
  const lines = asLines(all);
  let offset = 0;
  const offsets = all.map(({ displayId }, index) => {
    const start = offset;
    offset += Buffer.byteLength(lines[index] as string);
    return [displayId, start];
  });
  return {
    'entries.ndjson': lines.join(''),
    'edges.ndjson': asLines(edges).join(''),
    'entries.idx': asJson(Object.fromEntries(offsets)),
    'manifest.json': manifest,
  };
}
