import { defineRule, words } from '@kblint/core';
import { entriesOf, normalisedTrailer } from '@kblint/markspec';
import { attributeFault, bodyFaults, headFaults, layoutFaults } from './entry-faults.ts';
import { coded, levelOf, STRICT } from './faults.ts';

export default defineRule({
  name: 'markspec-entry',
  kind: 'document',
  description: 'A MarkSpec entry has a display id, a title, a body and well-formed attributes',
  languages: ['markdown'],
  tags: ['markspec'],
  fix: 'safe',
  changes: 'generated',
  options: {
    attributes: words([], "The project's own keys"),
    strict: STRICT,
  },
  create: ({ document, options, report }) => ({
    document() {
      const declared = new Set(options.attributes.map((name) => name.toLowerCase()));
      for (const entry of entriesOf(document)) {
        const inAttributes = entry.attributes.flatMap((line) => attributeFault(line, entry, declared) ?? []);
        for (const { code, range, message } of [...headFaults(entry), ...bodyFaults(entry), ...inAttributes]) {
          report(range, coded(code, message), levelOf(code, options));
        }
        for (const { code, range, message } of layoutFaults(entry)) {
          report(range, coded(code, message), { ...levelOf(code, options), fix: normalisedTrailer(document, entry) });
        }
      }
    },
  }),
});
