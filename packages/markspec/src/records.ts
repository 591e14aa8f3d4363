import { type Document, detached, type Facts, type Place, type Source } from '@kblint/core';
import { type Attribute, type Span, targetsOf, valuesOf } from './attribute.ts';
import { attributeOf, type Entry, entriesOf } from './entries.ts';

/** One target of a relation. The place is that of the target's name. */
export interface EntryReference extends Place {
  /** The attribute's key: `Satisfies`. */
  relation: string;
  /** A display id, an `Id`, or a URI. */
  target: string;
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
  cited: boolean;
  legacy: boolean;
  labels: EntryLabel[];
  references: EntryReference[];
}

type Described = Pick<Entry, 'head' | 'title' | 'attributes' | 'id' | 'cited' | 'legacy'>;

const textOf = (attribute: Attribute | undefined) => attribute && detached(attribute.value.text);

export function toRecord(source: Source, entry: Described): EntryRecord {
  const { head, title, attributes, id, cited, legacy } = entry;
  const label = (value: Span) => ({ ...source.place(value), name: detached(value.text) });
  return {
    ...source.place(head.displayId),
    displayId: detached(head.displayId.text),
    title: detached(title),
    id: textOf(id),
    type: textOf(attributeOf(entry, 'Type')),
    cited,
    legacy,
    labels: attributes.flatMap((attribute) => (attribute.name === 'Labels' ? valuesOf(attribute).map(label) : [])),
    references: attributes.flatMap((attribute) =>
      targetsOf(attribute).map((span) => ({
        ...source.place(span),
        relation: attribute.name,
        target: detached(span.text),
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
