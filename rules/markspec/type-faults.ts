import { didYouMean, nearest, plural, quote } from '@kblint/core';
import {
  type Attribute,
  attributeOf,
  CORE_TYPES,
  type DeclaredKey,
  type Entry,
  type EntryType,
  isRelation,
  isUri,
  keyNames,
  knownKey,
  type MarkspecContext,
  type Profile,
  scenariosIn,
  targetsOf,
  typesOf,
  typingOf,
  valuesOf,
} from '@kblint/markspec';
import { type EntryFault, entryFault } from './faults.ts';

// These faults are about an entry's type, and what a profile asks of that type.

/** What is wrong with the type that an entry names, or that its display id gives it. */
export function* typeFaults(entry: Entry, { project, ownTypes }: MarkspecContext): Iterable<EntryFault> {
  const { profile } = project;
  const { displayId } = entry.head;
  const written = attributeOf(entry, 'Type')?.value;
  const [type, other] = typesOf(profile, typingOf(entry));
  if (written) {
    const known = [...CORE_TYPES, ...profile.types.keys(), ...ownTypes];
    if (!known.includes(written.text) && !project.lacksProfile) {
      const hint = didYouMean(written.text, known) || " Expected a core type, or one of the profile's";
      yield entryFault('T020', written, `The type ${quote(written.text)} is unknown.${hint}`);
    }
    if (type?.pattern && type.enforcement !== 'off' && !type.pattern.matches(displayId.text)) {
      const message = `The display id is ${quote(displayId.text)}; expected ${quote(type.pattern.text)} for its type`;
      yield { ...entryFault('T004', displayId, message), minor: type.enforcement === 'warn' };
    }
  } else if (type && other) {
    const message = `${quote(displayId.text)} fits both ${quote(type.name)} and ${quote(other.name)}; expected a "Type"`;
    yield entryFault('T002', displayId, message);
  } else if (!type && profile.types.size > 0 && !entry.cited && !entry.defaultType && displayId.text !== '') {
    yield entryFault(
      'T003',
      displayId,
      `${quote(displayId.text)} fits no type's pattern; expected one that does, or a "Type"`,
    );
  }
}

function isDate(text: string): boolean {
  const date = new Date(`${text}T00:00:00Z`);
  return !Number.isNaN(date.getTime()) && date.toISOString().slice(0, 10) === text;
}

const isPath = (text: string) => !isUri(text) && !/^(?:[/\\]|[A-Za-z]:)/.test(text);
const isId = (text: string) => /^\S+$/.test(text);

/** Each value type has its test, and says what it expects. Any other takes any text. */
const VALUES: Readonly<Record<string, [fits: (text: string) => boolean, expected: string]>> = {
  integer: [(text) => /^-?\d+$/.test(text), 'a whole number'],
  boolean: [(text) => text === 'true' || text === 'false', '"true" or "false"'],
  date: [isDate, 'a date such as 2024-01-31'],
  url: [(text) => /^https?:\/\/\S+$/i.test(text), 'an HTTP or HTTPS URL'],
  uri: [isUri, 'a URI'],
  path: [isPath, 'a relative path'],
  'path-or-id': [(text) => isPath(text) || isUri(text), 'a relative path or an id'],
  id: [isId, "an entry's id, or a URI"],
  'id-list': [isId, "entries' ids or URIs, with commas between"],
  'tag-list': [(text) => /^[\p{L}\p{N}_.-]+$/u.test(text), 'words with commas between'],
};

function* valueFaults(lines: readonly Attribute[], { name, type, cardinality, values = [] }: DeclaredKey) {
  // A locator is no part of an id.
  const itemsOf = (line: Attribute) => (type === 'id-list' && isRelation(line) ? targetsOf(line) : valuesOf(line));
  const given = lines.flatMap((line) => (type.endsWith('-list') ? itemsOf(line) : line.value));
  const [extra, [first]] = [given[cardinality.high], given];
  const count = `${quote(name)} has ${plural(given.length, 'value')}`;
  if (extra) yield entryFault('A002', extra, `${count}; expected ${cardinality.high} at most`);
  if (first && given.length < cardinality.low)
    yield entryFault('A003', first, `${count}; expected ${cardinality.low} at least`);
  const [fits, expected] =
    type === 'enum' ? [(text: string) => values.includes(text), `one of ${values.join(', ')}`] : (VALUES[type] ?? []);
  const unfit = fits && given.find(({ text }) => !fits(text));
  if (unfit) yield entryFault('A004', unfit, `${quote(name)} is ${quote(unfit.text)}; expected ${expected}`);
}

/** What is wrong with the attributes that a profile declares for an entry, or does not. `own` are in lower case. */
export function* declaredFaults(
  entry: Entry,
  profile: Profile,
  type: EntryType | undefined,
  own: ReadonlySet<string>,
): Iterable<EntryFault> {
  const declared = new Map([...profile.attributes, ...(type?.attributes ?? [])]);
  const lines = entry.attributes.filter(({ fault }) => !fault);
  const linesOf = (name: string) => lines.filter((line) => line.name.toLowerCase() === name.toLowerCase());
  const required = [...declared.values()].flatMap(({ name, required }) =>
    required && (type || !entry.cited) ? name : [],
  );
  for (const name of new Set([...required, ...(type?.required ?? [])]))
    if (linesOf(name).length === 0)
      yield entryFault('A001', entry.heading, `The entry has no ${quote(name)}; expected one`);
  for (const key of declared.values()) yield* valueFaults(linesOf(key.name), key);
  if (!type) return;
  const allowed = [...declared.values(), ...type.relations.values()].map(({ name }) => name).concat(type.required);
  for (const line of lines) {
    const { name } = line;
    if (
      knownKey(name) ||
      own.has(name.toLowerCase()) ||
      allowed.some((each) => each.toLowerCase() === name.toLowerCase())
    )
      continue;
    const likely = nearest(name, [...allowed, ...keyNames()]);
    const remedy = likely ? `did you mean ${quote(likely)}?` : 'expected one that the profile declares for it';
    yield entryFault('A005', line, `The type ${quote(type.name)} has no key ${quote(name)}; ${remedy}`);
  }
}

/** A locator could not tell two scenarios of one name apart. */
export function* scenarioFaults({ bodyText, heading }: Entry): Iterable<EntryFault> {
  const names = scenariosIn(bodyText);
  for (const name of new Set(names.filter((each, index) => names.indexOf(each) < index)))
    yield entryFault('B060', heading, `Two scenarios are called ${quote(name)}; expected a name for each`);
}
