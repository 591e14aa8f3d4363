import { type Document, type Edit, flag, type Range, type RuleContext, type Visitors, words } from '@kblint/core';
import {
  attributeOf,
  coreTypeOf,
  displayPrefix,
  type Entry,
  entriesOf,
  isKindOf,
  matchesIn,
  type Profile,
  profileOf,
  type Span,
  sentencesIn,
  typingOf,
} from '@kblint/markspec';
import { coded } from './faults.ts';

export interface Sentence extends Span {
  modals: Span[];
}

/** The body of one entry that the prose checks cover. */
export interface Prose {
  entry: Entry;
  /** In lower case. */
  type: string;
  sentences: readonly Sentence[];
}

/** A place, what is wrong there, and an unsafe fix. */
export type Remark = readonly [range: Range, message: string, fix?: Edit];

export interface ProseCheck {
  code: string;
  /** MarkSpec gives it as information, not as a warning. */
  hint?: boolean;
  find(prose: Prose): readonly Remark[];
}

export const TYPES = {
  type: 'object',
  additionalProperties: { type: 'string' },
  default: {},
  description: "The core type of each of the project's own display id prefixes and types",
} as const;

export const PROSE_OPTIONS = {
  types: TYPES,
  hints: flag(false, 'Also report what MarkSpec gives as information'),
  ignore: words([], 'Codes not to report'),
} as const;

type Types = Readonly<Record<string, unknown>>;

const CORE_TYPES: Types = { REQ: 'requirement', TST: 'test', ICD: 'contract', REC: 'record', RSK: 'risk' };

function coveredType(entry: Entry, types: Types, profile: Profile): string | undefined {
  const name = attributeOf(entry, 'Type')?.value.text ?? displayPrefix(entry.head.displayId.text) ?? '';
  const within = (map: Types) => (Object.hasOwn(map, name) ? String(map[name]) : undefined);
  const core = within(types) ?? coreTypeOf(profile, typingOf(entry)) ?? within(CORE_TYPES) ?? name;
  const type = isKindOf(core, 'Contract') ? 'contract' : core.toLowerCase();
  return !entry.cited && Object.values(CORE_TYPES).includes(type) ? type : undefined;
}

/** Matches whole words in any letter case, across line ends too. */
export const wordsPattern = (alternatives: string): RegExp =>
  new RegExp(`(?<![\\p{L}\\p{N}_-])(?:${alternatives.replaceAll(' ', '\\s+')})(?![\\p{L}\\p{N}_-])`, 'giu');

const MODAL = /(?<![\w-])(?:shall|should|must|may)(?:\s+not)?(?![\w-])/gi;

// "May" is the month.
const modalsIn = (sentence: Span) => matchesIn(sentence, MODAL).filter(({ text }) => text !== 'May');

const sentencesByEntry = (document: Document) =>
  entriesOf(document).map((entry) => ({
    entry,
    sentences: sentencesIn(document, entry).map((sentence) => ({ ...sentence, modals: modalsIn(sentence) })),
  }));

export const proseOf = (document: Document, types: Types): Prose[] =>
  document.view(sentencesByEntry).flatMap(({ entry, sentences }) => {
    const type = coveredType(entry, types, profileOf(document.file));
    return type ? { entry, type, sentences } : [];
  });

export const bareCode = (code: string): string => code.replace(/^MSL-/, '');

/** The codes that an entry's `Markspec-disable` lines name. */
export const disabledCodes = ({ attributes }: Entry): Span[] =>
  attributes.flatMap(({ name, value }) => (name === 'Markspec-disable' ? matchesIn(value, /[^\s,]+/g) : []));

/** They are silenced only if the entry says why. */
export const silencedCodes = (entry: Entry): string[] =>
  attributeOf(entry, 'Rationale') ? disabledCodes(entry).map(({ text }) => bareCode(text)) : [];

/** A check that looks at each sentence with a modal. */
export const inModalSentences =
  (look: (sentence: Sentence) => Remark | false | undefined): ProseCheck['find'] =>
  ({ sentences }) =>
    sentences.flatMap((sentence) => {
      const remark = sentence.modals.length > 0 && look(sentence);
      return remark ? [remark] : [];
    });

export function runChecks(
  checks: readonly ProseCheck[],
  { document, options, report }: RuleContext<{ types: Types; hints: boolean; ignore: readonly string[] }>,
): Visitors {
  const ignored = [...options.ignore.map(bareCode), ...(profileOf(document.file).keepsCapitals ? ['M060'] : [])];
  const active = checks.filter(({ code, hint }) => (options.hints || !hint) && !ignored.includes(code));
  return {
    document() {
      for (const prose of proseOf(document, options.types)) {
        const silenced = silencedCodes(prose.entry);
        for (const { code, find } of active.filter((check) => !silenced.includes(check.code))) {
          for (const [range, message, fix] of find(prose))
            report(range, coded(code, message), { fix: prose.entry.item && fix });
        }
      }
    },
  };
}
