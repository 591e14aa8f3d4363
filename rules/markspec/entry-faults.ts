import { nearest, quote } from '@kblint/core';
import { type Attribute, type Entry, isCitedDisplayId, keyNames } from '@kblint/markspec';
import { type EntryFault, entryFault } from './faults.ts';

/** What is wrong with an entry's first line. */
export function* headFaults({ head, heading, title, cited }: Entry): Iterable<EntryFault> {
  const { text } = head.displayId;
  if (!head.closed)
    yield entryFault('P003', heading, 'The display id has no closing bracket; expected "[DISPLAY_ID] Title"');
  else if (text === '') yield entryFault('P001', heading, 'The brackets are empty; expected a display id in them');
  else if (title === '')
    yield entryFault('P002', heading, `Entry ${quote(text)} has no title; expected one after the bracket`);
  if (cited && text !== '' && !isCitedDisplayId(text)) {
    const expected = 'a letter, then letters, digits and "._/-", ending in a letter or digit';
    yield entryFault('I006', head.displayId, `A cited work is called ${quote(text)}; expected ${expected}`);
  }
}

/** What is missing from an entry's body, or does not belong in it. */
export function* bodyFaults({ heading, body, cited, nested, strays, id, trailer }: Entry): Iterable<EntryFault> {
  if (!cited && body.length === 0 && nested.length === 0) {
    yield entryFault('P030', heading, 'The entry has no body; expected text between its title and its attributes');
  }
  for (const { displayId } of nested) {
    yield entryFault(
      'P024',
      displayId,
      `Entry ${quote(displayId.text)} is inside another; expected it at the top level`,
    );
  }
  if (id && strays.includes(id)) {
    yield entryFault('P025', id, 'Content follows the "Id" block; expected the attributes to end the entry');
  } else {
    for (const stray of strays) {
      yield entryFault(
        'P020',
        stray,
        `Found ${quote(stray.name)} in the body; expected it among the closing attributes`,
      );
    }
  }
  for (const line of trailer?.junk ?? []) {
    yield entryFault('P021', line, `Found ${quote(line.text)} among the attributes; expected "Key: value" on one line`);
  }
}

/** How the trailer differs from the current layout. */
export function* layoutFaults({ trailer, attributes, legacy, source }: Entry): Iterable<EntryFault> {
  const [first] = attributes;
  const continued = attributes.find((attribute) => attribute.continued);
  if (legacy || !first || source === 'feature-file') return;
  if (!trailer?.indented) {
    yield entryFault('P023', first, 'The attributes are not indented; expected them 4 spaces deeper than the body');
  } else if (continued) {
    yield entryFault('DEPRECATED-ATTR-001', continued, 'The attribute ends with a backslash; expected none');
  }
}

/** `isOwn` tells the keys that the project may have declared. `markspec-id` judges the `Id`. */
export function attributeFault(
  line: Attribute,
  entry: Entry,
  isOwn: (line: Attribute) => boolean,
): EntryFault | undefined {
  const { name, key, writtenKey, value, fault } = line;
  if (name === 'Id' && (fault === 'key' || value.text === '')) return undefined;
  if (fault === 'key') {
    return entryFault('P022', line, `Found the key ${quote(writtenKey)}; expected a capital, then letters and hyphens`);
  }
  if (fault) return entryFault('P021', line, `Expected a space and a value after ${quote(`${writtenKey}:`)}`);
  if (isOwn(line)) return undefined;
  if (!key) {
    const likely = nearest(name, keyNames());
    const remedy = likely
      ? `did you mean "${likely}"?`
      : 'expected a core key, or one in the profile or the option "attributes"';
    return entryFault('R010', line, `The key ${quote(name)} is unknown; ${remedy}`);
  }
  if (key.kind === 'computed' && !(entry.legacy && entry.cited)) {
    return entryFault('A030', line, `"${name}" is computed; expected the relation to be written on the other entry`);
  }
  if (name === 'Reference-url' && !/^https?:\/\/\S+$/i.test(value.text)) {
    return entryFault('A050', value, `The "Reference-url" is ${quote(value.text)}; expected an HTTP or HTTPS URL`);
  }
  if (name === 'Discipline-frozen' && !/^[a-z][\w-]*(?: @ \d{4}-\d\d-\d\d)?$/i.test(value.text)) {
    return entryFault(
      'A004',
      value,
      `"${name}" is ${quote(value.text)}; expected a kind, or one such as "software @ 2024-01-31"`,
    );
  }
  if (name === 'Between' && value.text.split(',').filter((party) => party.trim()).length !== 2) {
    return entryFault('T009', value, `"Between" names ${quote(value.text)}; expected two parties with a comma between`);
  }
  return undefined;
}
