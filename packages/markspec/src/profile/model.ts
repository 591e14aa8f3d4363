import type { IdPattern } from './id-pattern.ts';

/** Each core type has the one that it is a kind of. */
const CORE_PARENTS: ReadonlyMap<string, string | undefined> = new Map([
  ['Item', undefined],
  ...Object.entries({
    Item: ['Specification', 'Component', 'Unit', 'Definition'],
    Specification: ['Requirement', 'Test', 'Contract', 'Record', 'Risk'],
    Contract: ['SoftwareInterface', 'HardwareInterface'],
    Component: ['SoftwareComponent', 'HardwareComponent'],
    Unit: ['SoftwareUnit', 'HardwareUnit'],
  }).flatMap(([parent, children]) => children.map((child) => [child, parent] as const)),
]);

export const CORE_TYPES: readonly string[] = [...CORE_PARENTS.keys()];

/** Tells whether a core type is another, or lies below it. */
export const isKindOf = (type: string | undefined, ancestor: string): boolean =>
  type !== undefined && (type === ancestor || isKindOf(CORE_PARENTS.get(type), ancestor));

export const VALUE_TYPES = [
  ...['text', 'citation', 'external-id', 'integer', 'boolean', 'date', 'enum', 'url', 'uri'],
  ...['path', 'path-or-id', 'id', 'id-list', 'tag-list'],
];

/** This says how many values a key may have. */
export interface Cardinality {
  low: number;
  high: number;
}

/** Spells a cardinality as a profile does: `1..N`. */
export const spellCardinality = ({ low, high }: Cardinality): string => `${low}..${high === Infinity ? 'N' : high}`;

export interface DeclaredKey {
  name: string;
  /** This is one of `VALUE_TYPES`. */
  type: string;
  required: boolean;
  cardinality: Cardinality;
  /** An `enum` takes one of these. */
  values?: readonly string[];
  /** It is declared under `traceability`, so its targets have to exist. */
  isRelation?: boolean;
  /** A relation leads to these types, or to the shapes `Authored` and `Reference`. */
  targets?: readonly string[];
  /** The target sees the link under this name. */
  inverse?: string;
  description?: string;
}

/** The key of the map is a name in lower case. */
export type DeclaredKeys = Map<string, DeclaredKey>;

/** These are in order of strictness. */
export const ENFORCEMENTS = ['off', 'warn', 'error'];

export interface EntryType {
  name: string;
  /** This is a core type. */
  extends: string;
  pattern?: IdPattern;
  enforcement: string;
  required: readonly string[];
  attributes: DeclaredKeys;
  relations: DeclaredKeys;
  description?: string;
}

/** A profile holds what it and those that it extends declare. */
export interface Profile {
  /** The outermost parent comes first. */
  chain: { id: string; version: string; description?: string }[];
  types: Map<string, EntryType>;
  /** Every type has these. */
  attributes: DeclaredKeys;
  labels: string[];
  /** Modal keywords may stay in capitals. */
  keepsCapitals: boolean;
  /** These capitalised words need no definition. */
  allowedWords: string[];
  /** These end no sentence. */
  abbreviations: string[];
  /** These documents hold entries that a project may name, but not change. */
  delivers: { path: string; origin: string }[];
}

/** Makes the built-in profile, which declares nothing. */
export const emptyProfile = (): Profile => ({
  chain: [],
  types: new Map(),
  attributes: new Map(),
  labels: [],
  keepsCapitals: false,
  allowedWords: [],
  abbreviations: [],
  delivers: [],
});

/** Returns every attribute and relation that a profile declares, for any type. */
export const allDeclaredKeys = ({ attributes, types }: Profile): DeclaredKey[] => [
  ...attributes.values(),
  ...[...types.values()].flatMap((type) => [...type.attributes.values(), ...type.relations.values()]),
];

/** This is what tells an entry's type. `type` is the value of its `Type`. */
interface Typed {
  displayId: string;
  type?: string;
  defaultType?: string;
}

/** Returns the profile's types that an entry may have: the one that it names, or those whose pattern fits. */
export function typesOf({ types }: Profile, { displayId, type }: Typed): EntryType[] {
  if (type !== undefined) return [types.get(type) ?? []].flat();
  return [...types.values()].filter(({ pattern }) => pattern?.matches(displayId));
}

/** Returns an entry's type in the profile, if it has exactly one. */
export function typeOf(profile: Profile, entry: Typed): EntryType | undefined {
  const [only, other] = typesOf(profile, entry);
  return other ? undefined : only;
}

/** Returns an entry's core type, where that is known. */
export const coreTypeOf = (profile: Profile, entry: Typed): string | undefined =>
  typeOf(profile, entry)?.extends ?? CORE_TYPES.find((name) => name === (entry.type ?? entry.defaultType));
