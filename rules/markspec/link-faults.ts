import { didYouMean, type Place, plural, quote } from '@kblint/core';
import {
  coreTypeOf,
  type EntryRecord,
  type EntryReference,
  isKindOf,
  type Profile,
  scenarioOf,
  typeOf,
} from '@kblint/markspec';

/** This is something wrong with an entry's links, under MarkSpec's code for it. */
export type LinkFault = [code: string, place: Place, message: string];

/** These relations lead to entries of these core types, or of kinds of them. */
const CORE_TARGETS = new Map(
  Object.entries({
    'Satisfies Derived-from Realizes Mitigated-by': ['Specification'],
    Verifies: ['Requirement', 'Contract'],
    'Tests Affects': ['Component', 'Unit', 'Contract'],
    'Depends-on': ['Component', 'Unit'],
    'Part-of Allocated-to': ['Component'],
    'Provides Requires': ['Contract'],
  }).flatMap(([relations, types]) => relations.split(' ').map((relation) => [relation, types] as const)),
);

/** What is wrong with the number of an entry's links of each relation that its type declares. */
export function* countFaults(entry: EntryRecord, profile: Profile): Iterable<LinkFault> {
  for (const { name, required, cardinality } of typeOf(profile, entry)?.relations.values() ?? []) {
    const links = entry.references.filter(({ relation }) => relation.toLowerCase() === name.toLowerCase());
    const [[first], extra] = [links, links[cardinality.high]];
    const count = `${name} names ${plural(links.length, 'target')}`;
    if (!first && required) yield ['L001', entry, `The entry has no ${quote(name)}; expected one`];
    if (extra) yield ['L002', extra, `${count}; expected ${cardinality.high} at most`];
    if (first && links.length < cardinality.low)
      yield ['L003', first, `${count}; expected ${cardinality.low} at least`];
  }
}

/** What is wrong with the brackets that follow a target. */
export function* locatorFaults(reference: EntryReference, target: EntryRecord | undefined): Iterable<LinkFault> {
  const { relation, locator } = reference;
  // These two take any place in a work.
  if (locator === undefined || relation === 'Derived-from' || relation === 'References') return;
  const name = scenarioOf(reference);
  if (!locator.endsWith(']'))
    yield ['L009', reference, `The locator ${quote(locator)} is not closed; expected "]" at its end`];
  else if (name === undefined) yield ['L008', reference, `${relation} takes no locator; expected the target alone`];
  else if (target && !target.scenarios.includes(name)) {
    const hint = didYouMean(name, target.scenarios) || ' Expected one from its "feature" or "gherkin" block';
    yield ['L007', reference, `${quote(target.displayId)} has no scenario ${quote(name)}.${hint}`];
  }
}

/** What is wrong with the entry that a link leads to. */
export function* targetFaults(
  entry: EntryRecord,
  reference: EntryReference,
  target: EntryRecord,
  profile: Profile,
): Iterable<LinkFault> {
  const { relation } = reference;
  const names = `${relation} names ${quote(reference.target)}`;
  if (relation === 'References' && !target.cited)
    yield ['R085', reference, `References names the authored entry ${quote(reference.target)}; expected a cited work`];
  if (entry.legacy) return;
  if (relation === 'Supersedes' && entry.cited !== target.cited)
    yield ['R084', reference, `${names}; expected both to be authored entries, or both cited works`];
  if (relation !== 'Supersedes' && target.attributes.some(({ key }) => key === 'Deprecated'))
    yield ['R081', reference, `${names}, which is deprecated; expected the entry that took its place`];

  const [type, core] = [typeOf(profile, target)?.name, coreTypeOf(profile, target)];
  const allowed = typeOf(profile, entry)?.relations.get(relation.toLowerCase())?.targets;
  const shape = target.cited ? 'Reference' : 'Authored';
  if (allowed && !allowed.some((each) => each === shape || each === (type ?? target.type))) {
    const found = (type ?? target.type) ? `of the type ${quote(type ?? target.type ?? '')}` : 'which has no type';
    yield ['L004', reference, `${names}, ${found}; expected ${allowed.join(' or ')}`];
  }
  const kinds = CORE_TARGETS.get(relation);
  if (core && kinds && !kinds.some((kind) => isKindOf(core, kind)))
    yield ['R083', reference, `${names}, which is a ${core}; expected a ${kinds.join(' or a ')}`];
}
