import { type Catalogue, displayPrefix, type LocatedEntry } from '@kblint/markspec';

/** One relation, as the entry at one of its ends sees it. */
export interface Trace {
  relation: string;
  /** The display id of the other end, or the target as written if no entry has that name. */
  name: string;
  other: TracedEntry | undefined;
}

export interface TracedEntry extends LocatedEntry {
  /** Its `Type`, or else the prefix of its display id. A cited work has no prefix. */
  entryType: string | undefined;
  outgoing: Trace[];
  incoming: Trace[];
}

const unlinked = (entry: LocatedEntry): TracedEntry => ({
  ...entry,
  entryType: entry.type ?? (entry.cited ? undefined : displayPrefix(entry.displayId)),
  outgoing: [],
  incoming: [],
});

/** A project's entries in reading order, with their relations resolved both ways. */
export function traceEntries(catalogue: Catalogue): TracedEntry[] {
  const traced = new Map<LocatedEntry | undefined, TracedEntry>(
    catalogue.entries.map((entry) => [entry, unlinked(entry)]),
  );
  for (const from of [...traced.values(), ...catalogue.annotations.map(unlinked)]) {
    const seen = new Set<string>();
    for (const { relation, target } of from.references) {
      const other = traced.get(catalogue.find(target));
      const name = other?.displayId ?? target;
      if (seen.has(`${relation} ${name}`)) continue;
      seen.add(`${relation} ${name}`);
      from.outgoing.push({ relation, name, other });
      other?.incoming.push({ relation, name: from.displayId, other: from });
    }
  }
  return [...traced.values()];
}

export const namesOf = (traces: readonly Trace[], relation: string): string[] =>
  traces.filter((trace) => trace.relation === relation).map(({ name }) => name);
