import { defineRule, quote, words } from '@kblint/core';
import {
  type Attribute,
  codeEntriesOf,
  type Entry,
  entriesOf,
  markspecOf,
  normalisedTrailer,
  typeOf,
  typingOf,
} from '@kblint/markspec';
import { attributeFault, bodyFaults, headFaults, layoutFaults } from './entry-faults.ts';
import { coded, type EntryFault, entryFault, levelOf, STRICT } from './faults.ts';
import { declaredFaults, scenarioFaults, typeFaults } from './type-faults.ts';

/** `own` holds the lower-case names of the keys that the config declares. */
function* faultsOf(
  entry: Entry,
  markspec: ReturnType<typeof markspecOf>,
  own: ReadonlySet<string>,
): Iterable<EntryFault> {
  const project = markspec?.project;
  const type = project && !entry.legacy ? typeOf(project.profile, typingOf(entry)) : undefined;
  // An unknown key of a typed entry has a code of its own.
  const isOwn = ({ name, key }: Attribute) =>
    own.has(name.toLowerCase()) || (!key && (type !== undefined || project?.lacksProfile === true));
  yield* headFaults(entry);
  yield* bodyFaults(entry);
  yield* entry.attributes.flatMap((line) => attributeFault(line, entry, isOwn) ?? []);
  yield* scenarioFaults(entry);
  if (!markspec || entry.legacy) return;
  yield* typeFaults(entry, markspec);
  yield* declaredFaults(entry, markspec.project.profile, type, own);
}

export default defineRule({
  name: 'markspec-entry',
  kind: 'document',
  description: 'A MarkSpec entry has a display id, a title, a body and well-formed attributes',
  languages: ['markdown', 'code'],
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
      const say = ({ code, range, message, minor }: EntryFault) =>
        report(range, coded(code, message), levelOf(code, options, minor));
      for (const { displayId } of codeEntriesOf(document)?.detached ?? [])
        say(
          entryFault('B069', displayId, `A blank line parts ${quote(displayId.text)} from its keyword; expected none`),
        );
      for (const entry of entriesOf(document)) {
        for (const fault of faultsOf(entry, markspecOf(document.file), declared)) say(fault);
        for (const { code, range, message } of layoutFaults(entry)) {
          report(range, coded(code, message), { ...levelOf(code, options), fix: normalisedTrailer(document, entry) });
        }
      }
    },
  }),
});
