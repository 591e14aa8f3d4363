import { defineRule, quote } from '@kblint/core';
import { attributeOf, entriesOf } from '@kblint/markspec';
import { coded } from './faults.ts';
import { MODAL_CHECKS } from './modal-checks.ts';
import { bareCode, disabledCodes } from './prose.ts';
import { WORDING_CHECKS } from './wording-checks.ts';

const isProseCode = (name: string) =>
  name === 'Q500' || [...MODAL_CHECKS, ...WORDING_CHECKS].some(({ code }) => code === name);

export default defineRule({
  name: 'markspec-suppression',
  kind: 'document',
  description: 'Markspec-disable names known codes, and comes with a Rationale',
  languages: ['markdown', 'code'],
  tags: ['markspec'],
  create: ({ document, report }) => ({
    document() {
      for (const entry of entriesOf(document)) {
        const line = attributeOf(entry, 'Markspec-disable');
        if (line && !attributeOf(entry, 'Rationale')) {
          report(line, coded('Q900', '"Markspec-disable" has no effect by itself; expected a "Rationale" too'));
        }
        for (const code of disabledCodes(entry).filter(({ text }) => !isProseCode(bareCode(text)))) {
          report(code, coded('Q901', `${quote(code.text)} names no prose check; expected a code such as "MSL-Q302"`));
        }
      }
    },
  }),
});
