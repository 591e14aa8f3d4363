import { nearest, quote } from '@kblint/core';
import { type Attribute, type Entry, isCitedDisplayId, keyNames } from '@kblint/markspec';
import { type Finding, finding } from './findings.ts';

/** What is wrong with an entry's first line. */
export function* headFindings({ head, heading, title, cited }: Entry): Iterable<Finding> {
  const { text } = head.displayId;
  if (!head.closed)
    yield finding('P003', heading, 'The display id has no closing bracket; expected "[DISPLAY_ID] Title"');
  else if (text === '') yield finding('P001', heading, 'The brackets are empty; expected a display id in them');
  else if (title === '')
    yield finding('P002', heading, `Entry ${quote(text)} has no title; expected one after the bracket`);
  if (cited && text !== '' && !isCitedDisplayId(text)) {
    const expected = 'a letter, then letters, digits and "._/-", ending in a letter or digit';
    yield finding('I006', head.displayId, `A cited work is called ${quote(text)}; expected ${expected}`);
  }
}

/** What is missing from an entry's body, or does not belong in it. */
export function* bodyFindings({ heading, body, cited, nested, strays, id, trailer }: Entry): Iterable<Finding> {
  if (!cited && body.length === 0 && nested.length === 0) {
    yield finding('P030', heading, 'The entry has no body; expected text between its title and its attributes');
  }
  for (const { displayId } of nested) {
    yield finding('P024', displayId, `Entry ${quote(displayId.text)} is inside another; expected it at the top level`);
  }
  if (id && strays.includes(id)) {
    yield finding('P025', id, 'Content follows the "Id" block; expected the attributes to end the entry');
  } else {
    for (const stray of strays) {
      yield finding('P020', stray, `Found ${quote(stray.name)} in the body; expected it among the closing attributes`);
    }
  }
  for (const line of trailer?.junk ?? []) {
    yield finding('P021', line, `Found ${quote(line.text)} among the attributes; expected "Key: value" on one line`);
  }
}

/** How the trailer differs from the current layout. */
export function* layoutFindings({ trailer, attributes, legacy }: Entry): Iterable<Finding> {
  const [first] = attributes;
  const continued = attributes.find((attribute) => attribute.continued);
  if (legacy || !first) return;
  if (!trailer?.indented) {
    yield finding('P023', first, 'The attributes are not indented; expected them 4 spaces deeper than the body');
  } else if (continued) {
    yield finding('DEPRECATED-ATTR-001', continued, 'The attribute ends with a backslash; expected none');
  }
}

/** `declared` holds the lower-case names of the project's own keys. `markspec-id` judges the `Id`. */
export function attributeFinding(line: Attribute, entry: Entry, declared: ReadonlySet<string>): Finding | undefined {
  const { name, key, writtenKey, value, fault } = line;
  if (name === 'Id' && (fault === 'key' || value.text === '')) return undefined;
  if (fault === 'key') {
    return finding('P022', line, `Found the key ${quote(writtenKey)}; expected a capital, then letters and hyphens`);
  }
  if (fault) return finding('P021', line, `Expected a space and a value after ${quote(`${writtenKey}:`)}`);
  if (declared.has(name.toLowerCase())) return undefined;
  if (!key) {
    const likely = nearest(name, keyNames());
    const remedy = likely ? `did you mean "${likely}"?` : 'expected a core key, or one in the option "attributes"';
    return finding('R010', line, `The key ${quote(name)} is unknown; ${remedy}`);
  }
  if (key.kind === 'computed' && !(entry.legacy && entry.cited)) {
    return finding('A030', line, `"${name}" is computed; expected the relation to be written on the other entry`);
  }
  if (name === 'Reference-url' && !/^https?:\/\/\S+$/i.test(value.text)) {
    return finding('A050', value, `The "Reference-url" is ${quote(value.text)}; expected an HTTP or HTTPS URL`);
  }
  if (name === 'Between' && value.text.split(',').filter((party) => party.trim()).length !== 2) {
    return finding('T009', value, `"Between" names ${quote(value.text)}; expected two parties with a comma between`);
  }
  return undefined;
}
