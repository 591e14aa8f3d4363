import { defineRule, quote } from '@kblint/core';
import { newUlid } from '@kblint/formatters';
import {
  type Attribute,
  DISPLAY_ID_KIND,
  ENTRY_ID_KIND,
  type Entry,
  entriesOf,
  isUlid,
  isUri,
  legacyPrefix,
  stamper,
} from '@kblint/markspec';
import { coded } from './faults.ts';

const isValid = (id: string) => isUlid(id) || isUri(id) || legacyPrefix(id) !== undefined;

function faultOf({ writtenKey, fault, value: { text } }: Attribute, { head }: Entry): string | undefined {
  if (fault === 'key') return coded('I009', `The key is spelt ${quote(`${writtenKey}:`)}; expected "Id:"`);
  if (!isValid(text)) return coded('R004', `The Id is ${quote(text)}; expected a ULID, or the URI of a cited work`);
  const prefix = legacyPrefix(text);
  if (!prefix || head.displayId.text.split(/[_-]/, 1)[0] === prefix) return undefined;
  return coded('R007', `The Id starts with ${quote(prefix)}; expected the prefix of ${quote(head.displayId.text)}`);
}

export default defineRule({
  name: 'markspec-id',
  kind: 'document',
  description: 'A MarkSpec entry has one Id, which is a ULID or a URI',
  languages: ['markdown', 'code'],
  tags: ['markspec'],
  fix: 'safe',
  changes: 'id',
  collect(document, { ids }) {
    for (const { head, id } of entriesOf(document)) {
      const { displayId } = head;
      if (displayId.text === '') continue;
      ids.push({ ...document.place(displayId), id: displayId.text, scope: 'project', kind: DISPLAY_ID_KIND });
      if (!id || !isValid(id.value.text)) continue;
      ids.push({ ...document.place(id.value), id: id.value.text, scope: 'project', kind: ENTRY_ID_KIND });
    }
  },
  create: ({ document, report }) => ({
    document() {
      for (const entry of entriesOf(document)) {
        const { id, head, heading, cited, legacy, attributes } = entry;
        const name = quote(head.displayId.text);
        const fault = id && faultOf(id, entry);
        if (fault) report(id, fault);
        for (const other of attributes) {
          if (other.name === 'Id' && other !== id)
            report(other, coded('R003', `Entry ${name} has a second Id; expected one`));
        }
        if (id || legacy || head.displayId.text === '') continue;
        const stamp = stamper(document, entry);
        const message = coded('R003', `Entry ${name} has no Id; expected ${cited ? "the work's URI" : 'a ULID'}`);
        report(heading, message, { fix: stamp && (() => stamp(newUlid())) });
      }
    },
  }),
});
