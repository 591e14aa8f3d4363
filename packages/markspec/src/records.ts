import { type Document, detached, type Facts, type Place, type Source } from '@kblint/core';
import { type Attribute, type Span, targetsOf, valuesOf } from './attribute.ts';
import { entriesOf } from './entries.ts';
import { attributeOf, type Entry } from './entry.ts';
import { scenariosIn } from './scenarios.ts';

/** One target of a relation. The place is that of the target's name. */
export interface EntryReference extends Place {
  /** The attribute's key: `Satisfies`. */
  relation: string;
  /** A display id, an `Id`, or a URI. */
  target: string;
  /** This follows the target, from its opening bracket on, as `[Door open]`. */
  locator?: string;
}

export interface EntryLabel extends Place {
  name: string;
}

/** What outlives the tree of an entry. The place is that of its display id. */
export interface EntryRecord extends Place {
  displayId: string;
  title: string;
  id?: string;
  /** The value of `Type`. */
  type?: string;
  defaultType?: string;
  source: Entry['source'];
  body: string;
  /** These are its lines, as they are written. */
  attributes: { key: string; value: string }[];
  scenarios: string[];
  cited: boolean;
  legacy: boolean;
  labels: EntryLabel[];
  references: EntryReference[];
}

export interface LocatedEntry extends EntryRecord {
  /** Absolute. */
  path: string;
  /** An entry that is not the project's own comes from this profile or project. */
  origin?: string;
}

type Described = Pick<Entry, 'head' | 'attributes'> & Partial<Entry>;

const textOf = (attribute: Attribute | undefined) => attribute && detached(attribute.value.text);

/** Returns what outlives an entry's tree. An annotation in code has only a head and attributes. */
export function toRecord(source: Source, entry: Described): EntryRecord {
  const { head, title = '', attributes, id, cited = false, legacy = true, bodyText = '' } = entry;
  const label = (value: Span) => ({ ...source.place(value), name: detached(value.text) });
  return {
    ...source.place(head.displayId),
    displayId: detached(head.displayId.text),
    title: detached(title),
    id: textOf(id),
    type: textOf(attributeOf(entry, 'Type')),
    defaultType: entry.defaultType,
    source: entry.source ?? 'doc-comment',
    body: detached(bodyText),
    attributes: attributes.map(({ name, value }) => ({ key: detached(name), value: detached(value.text) })),
    scenarios: scenariosIn(bodyText).map(detached),
    cited,
    legacy,
    labels: attributes.flatMap((attribute) => (attribute.name === 'Labels' ? valuesOf(attribute).map(label) : [])),
    references: attributes.flatMap((attribute) =>
      targetsOf(attribute).map((span) => ({
        ...source.place(span),
        relation: attribute.name,
        target: detached(span.text),
        locator: span.locator && detached(span.locator),
      })),
    ),
  };
}

/**
 * The `data` of a Markdown file's facts. Entries are taken whatever rules are on, since a reference may lead to a file
 * that has none.
 */
export function entryData(document: Document): Facts['data'] {
  const entries = entriesOf(document).filter(({ head }) => head.displayId.text !== '');
  return entries.length > 0 ? { markspec: entries.map((entry) => toRecord(document.source, entry)) } : undefined;
}

export const recordsIn = ({ data }: Facts): readonly EntryRecord[] => (data?.markspec ?? []) as EntryRecord[];
