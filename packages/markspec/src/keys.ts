/** What an attribute's value is. */
export type ValueKind =
  /** Entries that must exist. */
  | 'trace'
  /** Entries or anything else, so a value need not resolve. */
  | 'relation'
  /** Words, several to a line. */
  | 'list'
  | 'text'
  /** The inverse of a relation, which tools work out. */
  | 'computed';

export interface Key {
  /** As it should be spelt. */
  name: string;
  kind: ValueKind;
  /** Its place in a formatted trailer. */
  rank: number;
}

/** In the order of a formatted trailer. */
const CURRENT: readonly (readonly [ValueKind, string])[] = [
  ['text', 'Id Type Source Origin Reference-document Reference-url'],
  ['trace', 'Part-of Derived-from Satisfies Verifies Tests Realizes'],
  ['relation', 'Provides Requires'],
  ['trace', 'Depends-on'],
  ['relation', 'Caused-by Mitigated-by'],
  ['trace', 'Allocated-to'],
  ['relation', 'Affects'],
  ['text', 'Kind Schema-language License Build-manifest Package-manager Manufacturer Part-number Datasheet'],
  ['text', 'Bus-protocol Connector-type Voltage-level Signal-direction Symbol Language Footprint Value'],
  ['text', 'Aliases See-also'],
  ['trace', 'References'],
  ['list', 'External-id Labels'],
  ['trace', 'Supersedes'],
  ['computed', 'Superseded-by'],
  ['text', 'Deprecated'],
];

/** Keys that keep their order at the end of a trailer, as unknown ones do. The last two rows are legacy. */
const UNRANKED: readonly (readonly [ValueKind, string])[] = [
  ['text', 'Discipline Discipline-frozen Markspec-disable Rationale'],
  ['computed', 'Verified-by Cited-by Satisfied-by Realized-by Tested-by Provided-by Required-by Used-by Affected-by'],
  ['trace', 'Allocates Implements'],
  ['text', 'Component Constrains Between Interface Document URL Status'],
];

export const LAST_RANK = 1000;

let keys: Map<string, Key> | undefined;

function allKeys(): Map<string, Key> {
  const expand = (rows: typeof CURRENT) =>
    rows.flatMap(([kind, names]) => names.split(' ').map((name) => ({ name, kind, rank: LAST_RANK })));
  keys ??= new Map(
    [...expand(CURRENT).map((key, rank) => ({ ...key, rank })), ...expand(UNRANKED)].map((key) => [
      key.name.toLowerCase(),
      key,
    ]),
  );
  return keys;
}

/** The key of either spelling that a name stands for, in any letter case. */
export const knownKey = (name: string): Key | undefined => allKeys().get(name.toLowerCase());

export const keyNames = (): string[] => Array.from(allKeys().values(), ({ name }) => name);
