import {
  type Catalogue,
  displayPrefix,
  type EntryReference,
  type LocatedEntry,
  type Profile,
  typeOf,
} from '@kblint/markspec';

/** One relation, as the entry at one of its ends sees it. */
export interface Trace {
  relation: string;
  /** The display id of the other end, or the target as written if no entry has that name. */
  name: string;
  other: TracedEntry | undefined;
  /** It is written in these places, which may differ in their locators. */
  references: EntryReference[];
}

export interface TracedEntry extends LocatedEntry {
  /** This is its `Type`, or else the one that the profile or its place gives it. */
  declaredType: string | undefined;
  /** This is that type, or else the prefix of its display id. A cited work has no prefix. */
  entryType: string | undefined;
  outgoing: Trace[];
  incoming: Trace[];
}

function unlinked(entry: LocatedEntry, profile: Profile): TracedEntry {
  const declaredType = entry.type ?? typeOf(profile, entry)?.name ?? entry.defaultType;
  const entryType = declaredType ?? (entry.cited ? undefined : displayPrefix(entry.displayId));
  return { ...entry, declaredType, entryType, outgoing: [], incoming: [] };
}

/** Returns a project's entries in reading order, and then the imported ones, with their relations resolved both ways. */
export function traceEntries(catalogue: Catalogue): TracedEntry[] {
  const { profile } = catalogue.project;
  const traced = new Map<LocatedEntry | undefined, TracedEntry>(
    catalogue.entries.concat(catalogue.imported).map((entry) => [entry, unlinked(entry, profile)]),
  );
  for (const from of [...traced.values(), ...catalogue.annotations.map((each) => unlinked(each, profile))]) {
    const seen = new Map<string, EntryReference[]>();
    for (const reference of from.references) {
      const { relation, target } = reference;
      const other = traced.get(catalogue.find(target));
      const name = other?.displayId ?? target;
      const references = seen.get(`${relation} ${name}`) ?? [];
      seen.set(`${relation} ${name}`, references);
      if (references.push(reference) > 1) continue;
      from.outgoing.push({ relation, name, other, references });
      other?.incoming.push({ relation, name: from.displayId, other: from, references });
    }
  }
  return [...traced.values()];
}

export const namesOf = (traces: readonly Trace[], relation: string): string[] =>
  traces.filter((trace) => trace.relation === relation).map(({ name }) => name);
